// The files that are dropped on the composer.
import { badInput, excerpt, fromBase64, isBuildFile, MAX_FILE_SIZE } from '../../internal.js';
import type { FormKind, Upload } from './draft.js';

const MAX_FILES = 50;

export const bytesOf = ({ base64 }: Upload): Uint8Array => fromBase64(base64);

async function readUpload(file: File): Promise<Upload> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { path: file.name, base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) };
}

/** @param open The form that is open. */
function kindOf({ name }: File, open: FormKind): FormKind | 'file' {
  if (isBuildFile(name)) return 'contract';
  return /\.(csv|tsv|xlsx?|ods)$/i.test(name) || (open === 'payroll' && /\.txt$/i.test(name))
    ? 'payroll'
    : 'file';
}

/** The files, and the form that takes them. Files of actions need none. */
export async function readUploads(
  files: readonly File[],
  open: FormKind,
): Promise<{ kind: FormKind | 'file'; uploads: Upload[] }> {
  if (files.length > MAX_FILES) {
    throw badInput('too_large', `At most ${MAX_FILES} files are read.`, ['Drop fewer.']);
  }
  const large = files.find(({ size }) => size > MAX_FILE_SIZE);
  if (large) {
    throw badInput('too_large', `${excerpt(large.name)} is larger than 8 MiB, the most that is read.`, [
      'Split it.',
    ]);
  }
  const [kind = 'file', ...others] = new Set(files.map((file) => kindOf(file, open)));
  if (others.length > 0 || (kind === 'payroll' && files.length > 1)) {
    throw badInput('invalid_file', 'These files do not go together.', [
      'Drop one payroll, one contract, or files of actions.',
    ]);
  }
  return { kind, uploads: await Promise.all(files.map(readUpload)) };
}
