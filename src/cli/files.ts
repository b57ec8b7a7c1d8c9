import { createReadStream } from 'node:fs';
import { badInput, excerpt, MAX_FILE_SIZE } from '../internal.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** `-` is standard input. It stops just past the size limit, so that an endless input is refused too. */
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
    const { code = '' } = error as NodeJS.ErrnoException;
    throw badInput('io_error', `Cannot read ${excerpt(path)}: ${CAUSES[code] ?? code}.`);
  }
  return Buffer.concat(chunks);
}
