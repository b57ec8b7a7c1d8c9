// Reads the actions that a caller passes in. Several files are merged into one.
import { Action } from '@wharfkit/antelope';
import { AbiBook } from '../antelope/codec/abi-book.js';
import type { SchemaSource } from '../antelope/codec/abi-book.js';
import { badInput, InputError, located } from '../antelope/errors.js';
import { chainTitle } from '../chain/known-chains.js';
import type { ChainView } from '../chain/view.js';
import { readActionsFile } from './file.js';
import type { ActionsFile } from './file.js';
import { checkPackedSize } from './limits.js';

export type FileContents = Uint8Array | string;

/** WharfKit actions, the contents of one file of actions, or the contents of several files. */
export type ActionSource = readonly Action[] | FileContents | readonly FileContents[];

const isFile = (value: unknown): value is FileContents =>
  typeof value === 'string' || value instanceof Uint8Array;

async function readOne(view: ChainView, contents: FileContents, book: AbiBook): Promise<ActionsFile> {
  const source = async (account: string) => (await book.load([account]), book.schemaOf(account));
  const [file, { chainId }] = await Promise.all([readActionsFile(contents, source), view.info()]);
  if (file.chainIds && !file.chainIds.includes(chainId)) {
    const message = `The file was made for a different chain, ${file.chainIds.slice(0, 3).map(chainTitle).join(' or ')}. The node serves ${chainTitle(chainId)}.`;
    throw badInput('wrong_chain', message, ['Check that you have the right file and the right node.']);
  }
  for (const action of file.actions) book.applySetAbi(action);
  return file;
}

/** Uses the longest delay and the earliest expiration. Requested approvals are kept only if every file lists some. */
function merge(files: ActionsFile[]): ActionsFile {
  const given = <K extends 'delay' | 'expiration' | 'description'>(field: K) =>
    files.flatMap((file) => file[field] ?? []) as NonNullable<ActionsFile[K]>[];
  const [delays, expirations] = [given('delay'), given('expiration')];
  return {
    actions: files.flatMap(({ actions }) => actions),
    messages: files.flatMap(({ messages }, i) =>
      messages.map(({ severity, text }) => ({ severity, text: `File ${i + 1}: ${text}` })),
    ),
    signed: files.flatMap(({ signed = [] }) => signed),
    delay: delays.length > 0 ? Math.max(...delays) : undefined,
    expiration: expirations.length > 0 ? Math.min(...expirations) : undefined,
    requested: files.every(({ requested }) => requested)
      ? files.flatMap(({ requested = [] }) => requested)
      : undefined,
    description: given('description').join('\n') || undefined,
  };
}

/** An ABI that one file sets also applies to the later files. */
export async function readActionSource(
  view: ChainView,
  source: ActionSource,
  schemas: SchemaSource = view.schema,
): Promise<ActionsFile> {
  const items = isFile(source) ? [source] : [...source];
  if (!items.some(isFile)) {
    return { actions: (items as Action[]).map((action) => Action.from(action)), messages: [] };
  }
  const book = new AbiBook(schemas);
  const files: ActionsFile[] = [];
  for (const contents of items as FileContents[]) {
    const file = await readOne(view, contents, book).catch((error: unknown) => {
      throw error instanceof InputError && items.length > 1
        ? located(`File ${files.length + 1}`, error)
        : error;
    });
    files.push(file);
    checkPackedSize(files.flatMap(({ actions }) => actions).reduce((sum, { data }) => sum + data.length, 0));
  }
  return files.length === 1 ? (files[0] as ActionsFile) : merge(files);
}
