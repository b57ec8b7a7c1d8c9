// Finds the open proposals that conflict with each other. Nothing here calls a node.
import { count, listed } from '../../antelope/text.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import { titleOf } from '../../msig/actions.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Payment, PlannedEffects, Setting } from './planned-effects.js';

type Kind = Setting['kind'] | 'payment' | 'balance';

/** A different proposal that this proposal conflicts with. */
export interface Conflict extends ProposalId {
  /**
   * `permission`, `link`, `code` or `abi` if both proposals set the same one. `payment` if both make the same payment.
   * `balance` if the account cannot afford all the proposals that pay this token.
   */
  kinds: Kind[];
}

export interface Conflicts {
  /** The conflicting proposals, each listed once. At most 100 are listed. */
  conflicts: Conflict[];
  /** Sentences that describe the conflicts, including any possible conflict that could not be checked. */
  warnings: string[];
}

export interface ComparedProposal {
  id: ProposalId;
  plan: PlannedEffects;
}

/** The account's balances in each token contract. A value is undefined if that contract could not be read. */
export type Balances = ReadonlyMap<string, readonly Amount[] | undefined>;

/** A set of proposals that conflict with each other. */
interface Group {
  /** Absent if we cannot tell whether the proposals conflict. */
  kind?: Kind;
  ids: ProposalId[];
  /** Gives the warning for one of the proposals. `others` names the rest of the group. */
  warning(others: string): string;
}

const MAX_CONFLICTS = 100;
const MOST_NAMED = 4;
const MOST_WARNINGS = 8;

/** Groups the proposals' items by key, and returns the groups that more than one proposal contributes to. */
function shared<T>(
  proposals: readonly ComparedProposal[],
  itemsOf: (proposal: ComparedProposal) => T[],
  keyOf: (item: T) => string,
): { items: [T, ...T[]]; ids: ProposalId[] }[] {
  const groups = new Map<string, { items: [T, ...T[]]; ids: ProposalId[] }>();
  for (const proposal of proposals) {
    const { id } = proposal;
    for (const item of itemsOf(proposal)) {
      const group = groups.get(keyOf(item));
      if (!group) groups.set(keyOf(item), { items: [item], ids: [id] });
      else {
        group.items.push(item);
        if (group.ids.at(-1) !== id) group.ids.push(id);
      }
    }
  }
  return [...groups.values()].filter(({ ids }) => ids.length > 1);
}

const tokenOf = ({ precision, symbol }: Amount): string => `${precision},${symbol}`;

type Spending = Payment & { id: ProposalId };

function overspending(payments: [Spending, ...Spending[]], balances: Balances): Group[] {
  const [{ contract, from, amount }] = payments;
  // The warning names only a few proposals, so those that pay the most come first.
  const ids = totals(payments, ({ id }) => titleOf(id))
    .sort((a, b) => Number(b.amount.units - a.amount.units))
    .map(({ id }) => id);
  const total = { ...amount, units: payments.reduce((sum, each) => sum + each.amount.units, 0n) };
  const together = (others: string) => `Together with ${others}, this proposal pays ${formatAmount(total)}`;
  const held = balances.get(contract);
  if (!held) {
    const doubt = `The balance of ${from} in ${contract} could not be read, so check that it is enough.`;
    return [{ ids, warning: (others) => `${together(others)}. ${doubt}` }];
  }
  const balance = held.find((each) => tokenOf(each) === tokenOf(amount));
  if (total.units <= (balance?.units ?? 0n)) return [];
  const lack = balance
    ? `but ${from} has ${formatAmount(balance)}. Unless more funds arrive, these proposals cannot all be executed.`
    : `but ${contract} shows no balance of that token for ${from}. Check the token and its contract.`;
  return [{ kind: 'balance', ids, warning: (others) => `${together(others)}, ${lack}` }];
}

const sharedTokens = (proposals: readonly ComparedProposal[], account: string) =>
  shared(
    proposals,
    ({ id, plan }) =>
      plan.payments.flatMap((payment) => (payment.from === account ? { ...payment, id } : [])),
    ({ contract, amount }) => `${contract} ${tokenOf(amount)}`,
  );

/** Lists the contracts of the tokens that several proposals spend. Only those balances need to be read. */
export function tokensSpentBySeveral(proposals: readonly ComparedProposal[], account: string): string[] {
  return [...new Set(sharedTokens(proposals, account).map(({ items }) => items[0].contract))];
}

/** Two copies of a payroll share every payment, so all payments that the same proposals share get one warning. */
function repeatedPayments(proposals: readonly ComparedProposal[]): Group[] {
  const merged = new Map<string, { ids: ProposalId[]; payments: string[] }>();
  const repeated = shared(
    proposals,
    ({ plan }) => plan.payments,
    ({ keyWithMemo }) => keyWithMemo,
  );
  for (const { items, ids } of repeated) {
    const key = ids.map(titleOf).join();
    if (!merged.has(key)) merged.set(key, { ids, payments: [] });
    merged.get(key)?.payments.push(items[0].words);
  }
  return [...merged.values()].map(({ ids, payments }) => {
    const what = payments.length > 1 ? `${payments.length} payments` : 'payment';
    const warning = (others: string) =>
      `This proposal makes the same ${what} as ${others}: ${listed(payments, 3)}. If ${ids.length > 2 ? 'any two' : 'both'} are executed, the money is paid twice. Check whether one is a duplicate.`;
    return { kind: 'payment', ids, warning };
  });
}

function groupsOf(proposals: readonly ComparedProposal[], account: string, balances: Balances): Group[] {
  const settings = shared(
    proposals,
    ({ plan }) => plan.settings,
    ({ words }) => words,
  ).map(({ items: [{ kind, words }], ids }): Group => ({
    kind,
    ids,
    warning: (others) =>
      `This proposal conflicts with ${others}, because each changes ${words}. The proposal that is executed last overwrites the earlier change. Check which change you want to keep.`,
  }));
  const spending = sharedTokens(proposals, account).flatMap(({ items }) => overspending(items, balances));
  // A review does not make this comparison with the balance, so that warning comes first, where it is never cut off.
  return [...spending, ...settings, ...repeatedPayments(proposals)];
}

function conflictsOf(id: ProposalId, groups: readonly Group[]): Conflicts {
  const kinds = new Map<ProposalId, Set<Kind>>();
  const warnings = groups.map(({ kind, ids, warning }) => {
    // A signer could make thousands of proposals that all conflict, so the work for each proposal must stay small.
    const others = ids.slice(0, MAX_CONFLICTS + 1).filter((other) => other !== id);
    if (kind) for (const other of others) kinds.set(other, (kinds.get(other) ?? new Set<Kind>()).add(kind));
    const unnamed = ids.length - 1 - MOST_NAMED;
    const named = others.slice(0, MOST_NAMED).map(titleOf);
    return warning(listed(unnamed > 0 ? [...named, count(unnamed, 'other proposal')] : named));
  });
  const unshown = warnings.splice(MOST_WARNINGS).length;
  if (unshown > 0) warnings.push(`This proposal has ${count(unshown, 'more conflict')}.`);
  const conflicts = [...kinds].slice(0, MAX_CONFLICTS).map(([other, own]) => ({ ...other, kinds: [...own] }));
  return { conflicts, warnings };
}

/** Returns one result for each proposal, in the same order. */
export function findConflicts(
  proposals: readonly ComparedProposal[],
  account: string,
  balances: Balances,
): Conflicts[] {
  const groups = new Map(proposals.map(({ id }): [ProposalId, Group[]] => [id, []]));
  for (const group of groupsOf(proposals, account, balances)) {
    for (const id of group.ids) groups.get(id)?.push(group);
  }
  return [...groups].map(([id, own]) => conflictsOf(id, own));
}
