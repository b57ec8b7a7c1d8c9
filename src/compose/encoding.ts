import { badInput } from '../antelope/errors.js';

export const MAX_FILE_SIZE = 8 * 1024 * 1024;
const MAX_FILES = 50;

export function requireFewFiles(files: readonly unknown[]): void {
  if (files.length > MAX_FILES) {
    throw badInput('too_large', `Too many files. Give at most ${MAX_FILES} at a time.`);
  }
}

/** JSON begins with an ASCII character, so its first two bytes show the encoding even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

export function checkFileSize(file: Uint8Array | string): void {
  if (file.length > MAX_FILE_SIZE) {
    throw badInput('too_large', 'The file is larger than 8 MiB, which is the limit.');
  }
}

/** Decodes UTF-8 or UTF-16. Legacy code pages are refused, because they cannot be told apart. */
export function decodeText(file: Uint8Array | string): string {
  checkFileSize(file);
  let text: string | undefined;
  try {
    text = typeof file === 'string' ? file : new TextDecoder(encodingOf(file), { fatal: true }).decode(file);
  } catch {
    // The check below refuses the file.
  }
  if (text === undefined || text.includes('\0')) {
    throw badInput('invalid_file', "The file's encoding is neither UTF-8 nor UTF-16.", [
      'Save the file as UTF-8.',
    ]);
  }
  return text.replace(/^\uFEFF+/, '');
}

export function isSigningRequest(text: string): boolean {
  return /^\s*(web\+)?(esr|proton(-dev)?):/i.test(text);
}
