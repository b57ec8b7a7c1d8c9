// Reads a compiler's .wasm and .abi files.
import { ABI, Serializer } from '@wharfkit/antelope';
import type { Build } from '../antelope/builders.js';
import { isFields } from '../antelope/codec/json.js';
import { at, badInput, InputError } from '../antelope/errors.js';
import { parseName } from '../antelope/names.js';
import { excerpt } from '../antelope/text.js';
import { checkFileSize, decodeText } from './encoding.js';

const WASM_HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

function readWasmFile(file: Uint8Array): Uint8Array {
  checkFileSize(file);
  if (WASM_HEADER.some((byte, i) => file[i] !== byte)) {
    throw badInput('invalid_file', 'The file is not WebAssembly.');
  }
  return file;
}

function readAbi(root: unknown): ABI {
  if (!isFields(root) || typeof root.version !== 'string' || !root.version.startsWith('eosio::abi/')) {
    throw badInput('invalid_abi', 'The file is not an ABI. The version of an ABI begins with "eosio::abi/".');
  }
  // WharfKit would silently drop these fields.
  const dropped = ['error_messages', 'abi_extensions'].find(
    (field) => Array.isArray(root[field]) && root[field].length > 0,
  );
  if (dropped) {
    throw badInput('not_supported', `The ABI contains ${dropped}, which this tool does not support.`);
  }
  try {
    const abi = ABI.from(root);
    for (const { name } of [...abi.actions, ...abi.tables, ...abi.action_results]) {
      if (parseName(String(name)) !== name) {
        throw badInput('invalid_name', `${excerpt(String(name))} is not a valid name.`);
      }
    }
    const names = abi.structs.flatMap(({ name, fields }) => [
      name,
      ...fields.flatMap((field) => [field.name, field.type]),
    ]);
    if (!names.every((name) => typeof name === 'string' && name)) throw new TypeError('a name is missing');
    return Serializer.decode({ type: ABI, data: Serializer.encode({ object: abi }) });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : badInput('invalid_abi', 'The file is not a well-formed ABI.').causedBy(error);
  }
}

export const isBuildFile = (path: string): boolean => /\.(wasm|abi)$/i.test(path);

/** Pairs each .wasm file with the .abi file of the same name. */
export async function readBuildFiles(
  files: readonly { path: string; bytes: Uint8Array }[],
): Promise<Build[]> {
  const { parseJson } = await import('./parse-json.js');
  const builds = new Map<string, Build>();
  for (const { path, bytes } of files) {
    const stem = path.replace(/\.\w+$/, '');
    const part = at(excerpt(path), () =>
      /\.wasm$/i.test(path) ? { wasm: readWasmFile(bytes) } : { abi: readAbi(parseJson(decodeText(bytes))) },
    );
    builds.set(stem, { name: stem.replace(/.*[/\\]/, ''), ...builds.get(stem), ...part });
  }
  const [first, second] = [...builds.values()];
  // If there is only one .wasm and one .abi, they are paired even if their names differ.
  return builds.size === 2 && files.length === 2 && Boolean(first?.wasm) !== Boolean(second?.wasm)
    ? [{ ...first, ...second } as Build]
    : [...builds.values()];
}
