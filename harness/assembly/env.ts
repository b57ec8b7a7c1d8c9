// This file's name is its import module.
export declare function set_finalizers(format: u64, start: usize, size: u32): void;
