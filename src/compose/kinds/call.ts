// Drafts any action of any contract.
import type { Action } from '@wharfkit/antelope';
import { levelOf } from '../../antelope/authority/permissions.js';
import { rawAction } from '../../antelope/builders.js';
import { AbiBook } from '../../antelope/codec/abi-book.js';
import { readAction } from '../../antelope/codec/action-data.js';
import type { Json } from '../../antelope/codec/json.js';
import { at, badInput, InputError } from '../../antelope/errors.js';
import { parseLevel, parseName } from '../../antelope/names.js';
import { count, listed } from '../../antelope/text.js';
import { formatAmount, transferIn } from '../../antelope/tokens.js';
import { supplyOf } from '../../chain/tokens.js';
import { readActions } from '../action-reader.js';
import { warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { parseJson } from '../parse-json.js';
import { withPrecision } from '../quantity.js';
import { invalidDraft, permissionWarnings, signedBy } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

export interface CallRequest {
  /** The account of the contract to call. */
  contract: string;
  /** The action's name. */
  action: string;
  /**
   * Who authorizes the action. Each is `account@permission`, or `account` for whichever of `active` and `owner`
   * may sign.
   */
  signers: readonly string[];
  /** The action's fields, as a value, as JSON text, or as hex. */
  data: Json;
}

const MAX_SIGNERS = 20;

function parseData(data: Json): unknown {
  if (typeof data !== 'string' || !/^\s*[[{]/.test(data)) return data;
  try {
    return parseJson(data);
  } catch (error) {
    throw error instanceof InputError
      ? badInput(error.code, error.message.replace(/^The file/, 'The data')).causedBy(error)
      : error;
  }
}

/** A token refuses an amount that has the wrong number of decimals. */
async function checkDecimals({ view }: DraftContext, action: Action): Promise<void> {
  const { contract = '', amount } = transferIn(action) ?? {};
  const supply = amount && (await supplyOf(view, contract, amount.symbol));
  if (!amount || !supply || supply.precision === amount.precision) return;
  const right = at('quantity', () => formatAmount(withPrecision(amount, supply.precision)));
  throw invalidDraft(`quantity: ${amount.symbol} has ${count(supply.precision, 'decimal')}.`, [
    `Write it as ${right}.`,
  ]);
}

export async function draftCall(context: DraftContext, request: CallRequest): Promise<DraftResult> {
  const { earlier } = context;
  const account = at('contract', () => parseName(request.contract));
  const name = at('action', () => parseName(request.action));
  const { signers } = request;
  if (signers.length === 0 || signers.length > MAX_SIGNERS) {
    throw badInput('invalid_value', `An action needs from 1 to ${MAX_SIGNERS} authorizations.`);
  }
  for (const signer of signers) at('authorization', () => parseLevel(signer));
  const given = parseData(request.data);

  await earlier.account(account);
  const schema = await earlier.schema(account);
  if (schema && typeof given !== 'string' && schema.actionType(name) === undefined) {
    const names = schema.abi.actions.map((each) => String(each.name));
    throw invalidDraft(`${account} has no action ${name}.`, [
      names.length > 0 ? `Its ABI lists these actions: ${listed(names, 60)}.` : 'Its ABI lists no actions.',
    ]);
  }
  const messages: DraftMessage[] = [];
  const fields = { account, name, authorization: [], data: given };
  const [{ data }] = (await readActions([[fields, '']], { book: new AbiBook(earlier.schema), messages })) as [
    Action,
  ];
  const perSigner = await Promise.all(
    signers.map((signer) => signedBy(earlier, signer, (level) => rawAction(account, name, level, data))),
  );
  const action = rawAction(
    account,
    name,
    perSigner.flatMap(({ authorization }) => authorization.map(levelOf)),
    data,
  );

  await checkDecimals(context, action);
  messages.push(...(await permissionWarnings(context, [action])));
  const read = readAction(action, schema);
  if ('fault' in read) {
    messages.push(warning(`Signers will see this action's data only as hex, because ${read.fault}.`));
  }
  // An `updateauth` for `owner` always has an empty parent.
  else if (read.names.includes('') && name !== 'updateauth') {
    messages.push(warning("A name in the action's data is empty. Check that you meant to leave it empty."));
  }
  if (account !== 'eosio' && !(await earlier.codeHash(account))) {
    messages.push(
      warning(`${account} has no contract code, so this action would do nothing. Check the account name.`),
    );
  }
  return { actions: [action], messages };
}
