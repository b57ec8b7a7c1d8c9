// The compiler uses this file's name as the module name of its imports.
export declare function set_finalizers(format: u64, start: usize, size: u32): void;
