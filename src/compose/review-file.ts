// Reads the JSON of a review as a file of actions.
import { Transaction } from '@wharfkit/antelope';
import { asList, asText, isFields, mismatch, optional, required } from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { badInput, located } from '../antelope/errors.js';
import { formatAmount, transferIn } from '../antelope/tokens.js';
import type { ReadContext } from './action-reader.js';
import { warning } from './messages.js';
import { readTransaction, toSeconds } from './transaction-reader.js';
import type { TransactionBody } from './transaction-reader.js';

export const isReview = (root: Fields): boolean => 'actions' in root && 'hash' in root && 'dry_run' in root;

/** Only each action's `data` and `hex` are used, because the other fields of an action are derived from them. */
export async function readReview(
  root: Fields,
  context: ReadContext,
): Promise<TransactionBody & { description?: string }> {
  const reviewed = required(root, 'actions', '', asList).map((action, i) => {
    if (!isFields(action)) throw located(`actions[${i}]`, mismatch('an action', action));
    return action;
  });
  const actions = reviewed.map(({ account, name, authorization, data, hex }) => ({
    account,
    name,
    authorization,
    data,
    hex_data: hex,
  }));
  const body = await readTransaction(
    { actions, expiration: root.expiration, delay_sec: root.delay_sec },
    '',
    context,
  );

  // A review shows each transfer under both `data` and `transfer`. A user might edit one and forget the other.
  for (const [i, action] of body.actions.entries()) {
    const [shown, real] = [reviewed[i]?.transfer, transferIn(action)];
    if (!isFields(shown)) continue;
    const fields: Fields = { ...real, quantity: real && formatAmount(real.amount) };
    if (Object.keys(shown).some((field) => shown[field] !== fields[field])) {
      throw badInput('invalid_file', `actions[${i}].transfer: this field does not match the action's data.`, [
        'Make your changes in the field "data", and delete the field "transfer".',
      ]);
    }
  }
  const { id } = Transaction.from({
    expiration: toSeconds(body.expiration ?? 0),
    ref_block_num: 0,
    ref_block_prefix: 0,
    delay_sec: body.delay ?? 0,
    actions: body.actions,
  });
  context.messages.push(
    warning(
      'The file is a review of another proposal. If that proposal is also executed, the actions run twice. Check what happened to that proposal.',
    ),
    ...(id.hexString === root.hash
      ? []
      : [
          warning(
            "The transaction in the file does not have that proposal's hash. The file was edited, or an ABI has changed, or a different tool made the proposal. Check the actions.",
          ),
        ]),
  );
  return { ...body, description: optional(root, 'description', '', asText) || undefined };
}
