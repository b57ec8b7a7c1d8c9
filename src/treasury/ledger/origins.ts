// Works out which proposal made a transfer. One transaction can execute several proposals, and also pay directly.
// Nothing here calls a node.
import { Bytes } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { declaredLevels } from '../../antelope/authority/check.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { transferIn } from '../../antelope/tokens.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { proposalNamedIn, titleOf } from '../../msig/actions.js';
import type { Execution } from './executions.js';
import { bySequence, concerns, transferKey } from './transfers.js';
import type { LedgerAction } from './transfers.js';

/** The executed proposal that made a transfer, or `none` if no proposal made it. */
export type Origin = Execution | 'none' | 'unknown';

/** What is known about one transaction. */
export interface TransactionFacts {
  account: string;
  multisig: string;
  /** The actions that the history shows, in the order in which they ran. */
  recorded: readonly LedgerAction[];
  /** True if `recorded` contains every action, and false if it contains only the account's transfers. */
  hasAllActions: boolean;
  executions: readonly Execution[];
  /** The contract's `exec` schedules its transaction, and sends nothing inline. */
  defers: boolean;
}

/** Gives the transfer's origin if the history alone shows it. Undefined means that the block must be read. */
export function originInHistory(transfer: LedgerAction, facts: TransactionFacts): Origin | undefined {
  const { recorded, hasAllActions, executions, defers } = facts;
  const sender = executions.find(({ exec }) => transfer.creator && exec.ordinal === transfer.creator);
  if (sender) return sender;
  const isBefore = ({ sequence }: LedgerAction) => sequence < transfer.sequence;
  const followsOurs = executions.some(({ exec }) => isBefore(exec));
  // An incoming transfer never gets a warning, so its block is not worth fetching.
  if (!followsOurs && transfer.transfer?.from !== facts.account) return 'none';
  // In a scheduled transaction, a proposal's actions look like top-level ones.
  if (defers) return undefined;
  const followsAny =
    followsOurs || !hasAllActions || recorded.some((each) => each.name === 'exec' && isBefore(each));
  return transfer.creator === 0 || !followsAny ? 'none' : undefined;
}

/**
 * Lists the account's permissions that the proposal declared. If its `propose` was not found, the history is used
 * instead.
 */
export function declaredBy(
  { actions, exec }: Execution,
  { account, recorded, hasAllActions }: TransactionFacts,
): Level[] {
  const next = hasAllActions ? recorded.find(({ sequence }) => sequence > exec.sequence) : undefined;
  const levels = actions
    ? declaredLevels(unwrapped(actions))
    : recorded
        .filter((each) => each === next || (each.creator && each.creator === exec.ordinal))
        .flatMap(({ authorization = [] }) => authorization);
  return [...new Set(levels)].filter((level) => splitLevel(level).actor === account);
}

/**
 * Finds the transfers that are among their proposal's own actions. Each action is matched with one transfer at most,
 * because a contract that the proposal calls can make the same payment again.
 */
export function proposedTransfers(origins: ReadonlyMap<LedgerAction, Origin | undefined>): Set<LedgerAction> {
  const unmatched = new Map<Execution, string[]>();
  const proposed = new Set<LedgerAction>();
  for (const [action, origin] of origins) {
    if (typeof origin !== 'object' || !action.transfer) continue;
    const keys =
      unmatched.get(origin) ??
      unwrapped(origin.actions ?? [])
        .flatMap((action) => transferIn(action) ?? [])
        .map(transferKey);
    unmatched.set(origin, keys);
    const place = keys.indexOf(transferKey(action.transfer));
    if (place < 0) continue;
    keys.splice(place, 1);
    proposed.add(action);
  }
  return proposed;
}

/** An action that must have run, because the block or an executed proposal lists it. */
interface Expected {
  /** Identifies the action in the history. Undefined if the history would not show the action. */
  key: string | undefined;
  /** The origin of any transfer that this action makes, directly or inline. */
  origin: Origin;
}

function expectedIn(actions: readonly Action[], outer: Origin, facts: TransactionFacts): Expected[] {
  const { account, multisig, hasAllActions, executions, defers } = facts;
  return actions.flatMap((action) => {
    const isExec = action.name.equals('exec');
    const id = isExec && action.account.equals(multisig) ? proposalNamedIn(action) : undefined;
    if (id) {
      const execution = executions.find((each) => titleOf(each) === titleOf(id));
      // A proposal can contain its own `exec`, so each proposal is expanded only once.
      const rest = { ...facts, executions: executions.filter((each) => each !== execution) };
      const inner = execution && !defers ? expectedIn(execution.actions ?? [], execution, rest) : [];
      return [{ key: titleOf(id), origin: execution ?? 'unknown' }, ...inner];
    }
    const transfer = transferIn(action);
    if (transfer && concerns(account, transfer)) return { key: transferKey(transfer), origin: outer };
    const key = hasAllActions ? `${action.account} ${action.name} ${action.data.hexString}` : undefined;
    // An `exec` on a different contract may have run a proposal, but we do not have that contract's history.
    return { key, origin: isExec && outer === 'none' ? 'unknown' : outer };
  });
}

/**
 * Gives the index of the earliest key that each expected action could match. An action that the history would not show
 * gets an index ending in .5, which puts it between two keys. Undefined if an action that the history should show is
 * missing.
 */
function firstPlaces(expected: readonly Expected[], keys: readonly string[]): number[] | undefined {
  let place = -1;
  const places = [];
  for (const { key } of expected) {
    if (key !== undefined && (place = keys.indexOf(key, place + 1)) < 0) return undefined;
    places.push(key === undefined ? place + 0.5 : place);
  }
  return places;
}

/**
 * Actions run depth first, so each transfer belongs to the last expected action before it. If identical actions can be
 * matched in more than one way, a transfer gets an origin only if every way gives the same one.
 * @param listed The transaction's top-level actions, from its block.
 */
export function originsByOrder(
  listed: readonly Action[],
  facts: TransactionFacts,
): Map<LedgerAction, Origin> {
  const { recorded, executions } = facts;
  const titles = new Map(executions.map((each) => [each.exec.sequence, titleOf(each)]));
  const seen = [
    ...recorded.filter(({ sequence }) => !titles.has(sequence)),
    ...executions.map(({ exec }) => exec),
  ];
  const keys = seen.sort(bySequence).map(({ sequence, transfer, contract, name, data }: LedgerAction) => {
    if (transfer) return transferKey(transfer);
    return titles.get(sequence) ?? `${contract} ${name} ${data instanceof Bytes ? data.hexString : ''}`;
  });
  const expected = expectedIn(listed, 'none', facts);
  const earliest = firstPlaces(expected, keys);
  const latest = firstPlaces(expected.toReversed(), keys.toReversed())
    ?.map((place) => keys.length - 1 - place)
    .reverse();
  if (!earliest || !latest || new Set(titles.values()).size < titles.size) return new Map();

  // If a contract sent an `exec` inline, we cannot tell where that proposal's actions end.
  const stray = seen.findIndex(
    ({ name }, i) => name === 'exec' && !expected.some(({ key }) => key === keys[i]),
  );
  function originAt({ creator = 0 }: LedgerAction, place: number): Origin {
    const parent = listed[creator - 1];
    if (parent && !parent.name.equals('exec')) return 'none';
    if (stray >= 0 && stray < place) return 'unknown';
    const lastAt = (places: number[]) => places.findLastIndex((each) => each <= place);
    const possible = expected.slice(
      Math.max(0, lastAt(latest as number[])),
      lastAt(earliest as number[]) + 1,
    );
    const [only = 'unknown', ...others] = new Set(possible.map(({ origin }) => origin));
    return others.length === 0 ? only : 'unknown';
  }
  return new Map(
    seen.flatMap((each: LedgerAction, place) => (each.transfer ? [[each, originAt(each, place)]] : [])),
  );
}
