// Antelope names in their 64-bit form. Each constant encodes its own identifier, in lower case.

export const PROPOSE: u64 = 0xade95a6140000000;
export const APPROVE: u64 = 0x356b7a6d40000000;
export const UNAPPROVE: u64 = 0xd4cd5ade9b500000;
export const CANCEL: u64 = 0x41a6854400000000;
export const EXEC: u64 = 0x5754800000000000;
export const INVALIDATE: u64 = 0x74f668b926ca8000;
export const STATUS: u64 = 0xc64d9d6000000000;

export const PROPOSAL: u64 = 0xade95a60d1000000;
export const APPROVALS2: u64 = 0x356b7a6cd1c08000;
export const APPROVALS: u64 = 0x356b7a6cd1c00000;
export const INVALS: u64 = 0x74f668e000000000;

export const PENDING: u64 = 0xaaa6974d80000000;
export const WAITING: u64 = 0xe19d974d80000000;
export const READY: u64 = 0xba8c9f0000000000;
export const EXPIRED: u64 = 0x576aeba920000000;
