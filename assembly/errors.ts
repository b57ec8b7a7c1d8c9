// All of the contract's error messages. They must be ASCII, and must not change, because programs match on them.

export const UNKNOWN_ACTION = 'unknown action';
export const TRUNCATED = 'malformed data: it ends too soon';
export const TRAILING_BYTES = 'malformed data: bytes after the last field';
export const BAD_VARINT = 'malformed data: overlong varint';

export const NAME_TAKEN = 'proposal with the same name exists';
export const CONTEXT_FREE_ACTIONS = 'context-free actions are not allowed';
export const NO_ACTIONS = 'transaction has no actions';
export const NO_AUTHORIZATION = 'every action needs an authorization';
export const EXTENSIONS = 'transaction extensions are not allowed';
export const DELAY_TOO_LONG = 'delay ends after the expiration';
export const EMPTY_PERMISSION = 'a requested level has an empty permission';
export const TOO_MANY_LEVELS = 'more than 1000 requested levels';
export const DESCRIPTION_TOO_LONG = 'description is longer than 4096 bytes';
export const DESCRIPTION_NOT_UTF8 = 'description is not UTF-8';
export const REASON_TOO_LONG = 'reason is longer than 256 bytes';
export const REASON_NOT_UTF8 = 'reason is not UTF-8';

export const NOT_FOUND = 'proposal not found';
export const OLD_FORMAT = 'proposal has the 2018 format: cancel it and propose again';
export const TRANSACTION_EXPIRED = 'transaction expired';
export const NOT_REQUESTED = 'approval is not on the list of requested approvals';
export const NOT_GRANTED = 'no approval previously granted';
export const NOT_EXPIRED = 'cannot cancel until expiration';
export const UNAUTHORIZED = 'transaction authorization failed';
export const TOO_EARLY = 'too early to execute';
