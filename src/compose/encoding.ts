import { badInput } from '../antelope/errors.js';

export const MAX_FILE_SIZE = 8 * 1024 * 1024;

/** JSON begins with an ASCII character, so its first two bytes tell the encoding even without a mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

export function checkFileSize(file: Uint8Array | string): void {
  if (file.length > MAX_FILE_SIZE) {
    throw badInput('too_large', 'The file is larger than 8 MiB, the most that is read.');
  }
}

/** The text of a file in UTF-8 or UTF-16. A legacy code page cannot be told from another, and is refused. */
export function decodeText(file: Uint8Array | string): string {
  checkFileSize(file);
  let text: string | undefined;
  try {
    text = typeof file === 'string' ? file : new TextDecoder(encodingOf(file), { fatal: true }).decode(file);
  } catch {
    // Refused below.
  }
  if (text === undefined || text.includes('\0')) {
    throw badInput('invalid_file', "The file's encoding is neither UTF-8 nor UTF-16, and cannot be told.", [
      'Save it as UTF-8.',
    ]);
  }
  return text.replace(/^\uFEFF+/, '');
}

export function isLink(text: string): boolean {
  return /^\s*(web\+)?(esr|proton(-dev)?):/i.test(text);
}
