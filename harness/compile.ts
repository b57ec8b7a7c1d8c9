import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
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
          return replaced.get(path) ?? readFileSync(path, 'utf8');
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
