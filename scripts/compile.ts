import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { ROOT } from './paths.js';

/**
 * Compiles an AssemblyScript entry file with the options in asconfig.json.
 * `replaced` maps a source file's path to the text to compile in its place.
 */
export async function compile(
  entry: string,
  replaced: ReadonlyMap<string, string> = new Map(),
): Promise<Uint8Array> {
  let wasm: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    [entry, '--baseDir', ROOT, '--outFile', 'out.wasm', '--noColors'],
    {
      readFile(name, baseDir) {
        const path = resolve(baseDir, name);
        try {
          const text = replaced.get(path) ?? readFileSync(path, 'utf8');
          // The configuration names the contract's entry file, which would be compiled into every other one.
          return path === join(ROOT, 'asconfig.json')
            ? JSON.stringify({ ...JSON.parse(text), entries: [] })
            : text;
        } catch {
          return null;
        }
      },
      writeFile(_name, contents) {
        wasm = contents as Uint8Array;
      },
    },
  );
  if (error || !wasm) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  return wasm;
}
