// as-chain declares this without the buffer's size, which a node refuses. The file's name sets the import module, `env`.
export declare function get_code_hash(account: u64, version: u32, result: usize, size: u32): u32;
