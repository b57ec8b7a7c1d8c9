import { createReadStream } from 'node:fs';
import type { InputError } from '../index.js';
import { badInput, excerpt, isSigningRequest, MAX_FILE_SIZE, requireFewFiles } from '../internal.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'it is not a folder',
  EACCES: 'permission is denied',
};

/** The caught error is not kept as the cause, because its path may be a private key that was typed by mistake. */
export function cannotRead(path: string, error: unknown): InputError {
  const { code = '' } = error as NodeJS.ErrnoException;
  return badInput('io_error', `Cannot read ${excerpt(path)}: ${CAUSES[code] ?? code}.`);
}

export function requireOneStandardInput(paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === '-').length > 1) {
    throw badInput('usage', 'Standard input can be read only once.', ['Use - for only one of the files.']);
  }
}

/** Reads files of actions. A signing request link in place of a path is returned as it is. */
export function readActionFiles(paths: string[]): Promise<(Uint8Array | string)[]> {
  requireOneStandardInput(paths);
  requireFewFiles(paths);
  return Promise.all(paths.map((path) => (isSigningRequest(path) ? path : readActionFile(path))));
}

async function readActionFile(path: string): Promise<Uint8Array> {
  const bytes = await readInput(path);
  if (path === '-' && bytes.length === 0) {
    throw badInput('invalid_file', 'Nothing arrived on standard input.', [
      'If the command before the pipe printed an error, fix that first.',
    ]);
  }
  return bytes;
}

/** `-` is standard input. Reading stops just past the size limit, so that an endless input is refused too. */
export async function readInput(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_FILE_SIZE) break;
    }
  } catch (error) {
    throw cannotRead(path, error);
  }
  return Buffer.concat(chunks);
}
