// The files that are dropped on the composer.
import {
  badInput,
  excerpt,
  fromBase64,
  isBuildFile,
  MAX_FILE_SIZE,
  requireFewFiles,
} from '../../internal.js';
import type { FormKind, Upload } from './draft.js';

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

/** Reads the files, and finds the form that they belong to. Files of actions need no form. */
export async function readUploads(
  files: readonly File[],
  open: FormKind,
): Promise<{ kind: FormKind | 'file'; uploads: Upload[] }> {
  requireFewFiles(files);
  const large = files.find(({ size }) => size > MAX_FILE_SIZE);
  if (large) {
    throw badInput('too_large', `${excerpt(large.name)} is larger than the limit of 8 MiB.`, [
      'Split it into smaller files.',
    ]);
  }
  const [kind = 'file', ...others] = new Set(files.map((file) => kindOf(file, open)));
  if (others.length > 0 || (kind === 'payroll' && files.length > 1)) {
    throw badInput('invalid_file', 'These files cannot be added together.', [
      "Choose one payroll spreadsheet, or one contract's files, or only files of actions.",
    ]);
  }
  return { kind, uploads: await Promise.all(files.map(readUpload)) };
}
