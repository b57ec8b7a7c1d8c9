import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Build } from '../index.js';
import { badInput, excerpt, isBuildFile, readBuildFiles } from '../internal.js';
import { cannotRead, readInput } from './files.js';

// The folder is either one contract's build folder, or contains a folder for each contract.
const DEPTH = 1;
const MAX_FILES = 200;

async function buildFiles(folder: string, depth: number): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw cannotRead(folder, error);
  });
  const own = entries.filter((entry) => !entry.isDirectory() && isBuildFile(entry.name));
  if (own.length > 0 || depth === 0) return own.map(({ name }) => join(folder, name)).sort();
  const folders = entries.filter((entry) => entry.isDirectory()).slice(0, MAX_FILES);
  return (await Promise.all(folders.map(({ name }) => buildFiles(join(folder, name), depth - 1)))).flat();
}

export async function readBuilds(folder: string): Promise<Build[]> {
  const paths = await buildFiles(folder, DEPTH);
  if (paths.length === 0) {
    throw badInput('invalid_file', `${excerpt(folder)} contains no .wasm or .abi file.`, [
      "Give the folder that contains the contract's build.",
    ]);
  }
  if (paths.length > MAX_FILES) {
    throw badInput('too_large', `${excerpt(folder)} contains more than ${MAX_FILES} .wasm and .abi files.`, [
      'Give a folder with fewer builds.',
    ]);
  }
  return readBuildFiles(
    await Promise.all(paths.map(async (path) => ({ path, bytes: await readInput(path) }))),
  );
}
