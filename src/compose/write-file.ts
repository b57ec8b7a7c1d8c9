import type { Action } from '@wharfkit/antelope';
import { levelOf, splitLevel } from '../antelope/authority/permissions.js';
import { AbiBook } from '../antelope/codec/abi-book.js';
import type { SchemaSource } from '../antelope/codec/abi-book.js';
import { decodeFaithfully } from '../antelope/codec/decode.js';
import { escapeJson } from '../antelope/text.js';

/** Writes a file of actions that reads back to the same bytes. Data stays hex only if decoding would not preserve it. */
export async function writeActionsFile(actions: readonly Action[], source: SchemaSource): Promise<string> {
  const book = new AbiBook(source);
  await book.load(actions.map(({ account }) => String(account)));
  const written = actions.map((action) => {
    const [account, name] = [String(action.account), String(action.name)];
    const schema = book.schemaOf(account);
    const type = schema?.actionType(name);
    const decoded = schema && type !== undefined ? decodeFaithfully(schema, type, action.data) : undefined;
    book.applySetAbi(action);
    const authorization = action.authorization.map((level) => splitLevel(levelOf(level)));
    return {
      account,
      name,
      authorization,
      data: decoded && 'value' in decoded ? decoded.value : action.data.hexString,
    };
  });
  return `${escapeJson(JSON.stringify(written, null, 2))}\n`;
}
