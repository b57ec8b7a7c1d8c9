import { Action } from '@wharfkit/antelope';
import type { ActionType } from '@wharfkit/antelope';
import { levelOf } from '../antelope/authority/permissions.js';
import { AbiBook } from '../antelope/codec/abi-book.js';
import { decodeFaithfully } from '../antelope/codec/decode.js';
import { isFields } from '../antelope/codec/json.js';
import type { Json } from '../antelope/codec/json.js';
import type { ChainView } from '../chain/view.js';
import { systemEffects } from './system-effects.js';
import type { PermissionChanges } from './system-effects.js';
import type { ReviewedAction } from './types.js';

const MAX_NESTING = 8;

interface Walk {
  view: ChainView;
  book: AbiBook;
  changes: PermissionChanges;
  warnings: string[];
}

/** The actions under `trx.actions`, if that is exactly what the data holds there. */
function nestedActions(data: Json): Action[] | undefined {
  const listed = isFields(data) && isFields(data.trx) ? data.trx.actions : undefined;
  try {
    const actions = (listed as unknown as ActionType[]).map((action) => Action.from({ ...action }));
    return JSON.stringify(actions) === JSON.stringify(listed) ? actions : undefined;
  } catch {
    return undefined;
  }
}

function decode(action: Action, book: AbiBook): ReturnType<typeof decodeFaithfully> {
  const schema = book.schemaOf(String(action.account));
  const type = schema?.actionType(String(action.name));
  if (schema && type !== undefined) return decodeFaithfully(schema, type, action.data);
  return { fault: schema ? `the ABI of ${action.account} does not list it` : `${action.account} has no ABI` };
}

async function reviewAction(action: Action, place: number[], walk: Walk): Promise<ReviewedAction> {
  const [account, name] = [String(action.account), String(action.name)];
  const warn = (text: string) => walk.warnings.push(`Action ${place.join('.')} ${text}`);
  const { warnings, ...effects } = await systemEffects(action, walk.view, walk.changes);
  warnings.forEach(warn);
  const decoded = decode(action, walk.book);
  walk.book.pass(action);

  const known = { account, name, authorization: action.authorization.map(levelOf), ...effects };
  if ('fault' in decoded) {
    warn(`is shown as hex, because ${decoded.fault}.`);
    return { ...known, hex: action.data.hexString };
  }
  const nested = nestedActions(decoded.value);
  if (nested && place.length < MAX_NESTING) {
    // Only eosio.wrap is known to run what it is given. Another contract could plant a setabi that never runs.
    const inner =
      account === 'eosio.wrap' ? walk : { ...walk, book: walk.book.fork(), changes: new Map(walk.changes) };
    return { ...known, data: decoded.value, actions: await reviewList(nested, place, inner) };
  }
  if (nested) warn(`holds actions nested more than ${MAX_NESTING} deep, which are shown as hex.`);
  return { ...known, data: decoded.value };
}

async function reviewList(
  actions: readonly Action[],
  outer: number[],
  walk: Walk,
): Promise<ReviewedAction[]> {
  await walk.book.load(actions.map((action) => String(action.account)));
  const reviewed: ReviewedAction[] = [];
  for (const [i, action] of actions.entries()) {
    reviewed.push(await reviewAction(action, [...outer, i + 1], walk));
  }
  return reviewed;
}

export async function reviewActions(
  view: ChainView,
  actions: readonly Action[],
): Promise<{ actions: ReviewedAction[]; warnings: string[] }> {
  const walk: Walk = { view, book: new AbiBook(view.schema), changes: new Map(), warnings: [] };
  return { actions: await reviewList(actions, [], walk), warnings: walk.warnings };
}
