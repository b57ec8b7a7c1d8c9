import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from './paths.js';
import type { Contract } from '../src/antelope/builders.js';
import { loadContract, msigContract, tokenContract } from '../src/artifacts/contracts.js';

export type { Contract };
export { loadContract };

export const MSIG = msigContract();
// The mutation tests replace the committed build with their own.
if (process.env.MSIG_WASM) MSIG.wasm = readFileSync(process.env.MSIG_WASM);

export const TOKEN = tokenContract();

/** Compiles a test contract from harness/assembly/, and caches the result until its source changes. */
export async function fixtureWasm(name: 'empty' | 'finalizers' | 'probe' | 'trickster'): Promise<Uint8Array> {
  const entry = `harness/assembly/${name}.ts`;
  const version = createHash('sha256')
    .update(readFileSync(join(ROOT, entry)))
    .digest('hex')
    .slice(0, 16);
  const path = join(CACHE, `${name}-${version}.wasm`);
  if (!existsSync(path)) {
    const { compile } = await import('./compile.js');
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, await compile(entry));
    renameSync(`${path}.${process.pid}`, path);
  }
  return readFileSync(path);
}

/** Pads a wasm to the given size with a custom section, which does not change what it does. */
export function padWasm(wasm: Uint8Array, size: number): Uint8Array {
  const length = size - wasm.length - 4;
  const header = [0, (length & 0x7f) | 0x80, ((length >> 7) & 0x7f) | 0x80, length >> 14, 1, 0x78];
  return Buffer.concat([wasm, Buffer.from(header), Buffer.alloc(length - 2, 0xab)]);
}
