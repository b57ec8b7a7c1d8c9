import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from '../scripts/paths.js';
import type { Contract } from '../src/antelope/builders.js';
import { loadContract, msigContract, tokenContract } from '../src/artifacts/contracts.js';

export type { Contract };
export { loadContract };

export const MSIG = msigContract();
// The mutation run tests other builds than the committed one.
if (process.env.MSIG_WASM) MSIG.wasm = readFileSync(process.env.MSIG_WASM);

export const TOKEN = tokenContract();

/** Compiles one of harness/assembly/, once for each version of its source. */
export async function fixtureWasm(name: 'empty' | 'finalizers' | 'probe' | 'trickster'): Promise<Uint8Array> {
  const entry = `harness/assembly/${name}.ts`;
  const version = createHash('sha256')
    .update(readFileSync(join(ROOT, entry)))
    .digest('hex')
    .slice(0, 16);
  const path = join(CACHE, `${name}-${version}.wasm`);
  if (!existsSync(path)) {
    const { compile } = await import('../scripts/compile.js');
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, await compile(entry));
    renameSync(`${path}.${process.pid}`, path);
  }
  return readFileSync(path);
}

/** The same code, grown to a size by a custom section that nothing reads. */
export function padWasm(wasm: Uint8Array, size: number): Uint8Array {
  const length = size - wasm.length - 4;
  const header = [0, (length & 0x7f) | 0x80, ((length >> 7) & 0x7f) | 0x80, length >> 14, 1, 0x78];
  return Buffer.concat([wasm, Buffer.from(header), Buffer.alloc(length - 2, 0xab)]);
}
