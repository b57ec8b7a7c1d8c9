import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Build } from '../index.js';
import { badInput, excerpt, isBuildFile, readBuildFiles } from '../internal.js';
import { cannotRead, readInput } from './files.js';

// A contract's own folder, or one that holds a folder for each contract.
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
    throw badInput('invalid_file', `${excerpt(folder)} holds no .wasm and no .abi file.`);
  }
  if (paths.length > MAX_FILES) {
    throw badInput('too_large', `${excerpt(folder)} holds more than ${MAX_FILES} .wasm and .abi files.`);
  }
  return readBuildFiles(
    await Promise.all(paths.map(async (path) => ({ path, bytes: await readInput(path) }))),
  );
}
