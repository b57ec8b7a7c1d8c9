// Compares one node's answers with those of a second, independent node.
import { Bytes } from '@wharfkit/antelope';
import { NodeError, refused } from '../antelope/errors.js';
import { BALANCES_TABLE, formatAmount } from '../antelope/tokens.js';
import type { Amount } from '../antelope/tokens.js';
import { sleep } from './pace.js';
import { assets } from './tokens.js';
import { ChainView } from './view.js';
import type { NodeConnection } from './view.js';

/** One thing that both nodes must agree on. */
export interface Fact {
  title: string;
  read(view: ChainView): Promise<string>;
}

/** The result of comparing two nodes. */
export interface CrossCheck {
  /** `unknown` means that a node lags or is down, or that the chain changed during the comparison. */
  outcome: 'agrees' | 'differs' | 'unknown';
  /** What the nodes disagree on, as phrases such as "the code of eosio.token". */
  differences: string[];
  /** Why the outcome is unknown, an example of a difference, or what an agreement does not cover. */
  reason?: string;
}

export const ROUNDS = 8;
export const PAUSE_MS = 1000;

export const unknownCheck = (reason: string): CrossCheck => ({ outcome: 'unknown', differences: [], reason });

function accountFact(name: string): Fact {
  const sorted = (map: ReadonlyMap<string, unknown>) => [...map].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    title: `the permissions of ${name}`,
    async read(view) {
      const account = await view.account(name);
      return JSON.stringify(
        account ? [account.privileged, sorted(account.permissions), sorted(account.links)] : null,
      );
    },
  };
}

function deploymentFacts(name: string): Fact[] {
  return [
    {
      title: `the ABI of ${name}`,
      read: async (view) => Bytes.from((await view.deployment(name))?.abi ?? '').hexString,
    },
    { title: `the code of ${name}`, read: async (view) => (await view.deployment(name))?.codeHash ?? '' },
  ];
}

/** A token's supply is compared only by its symbol, because the amount keeps changing and no review uses it. */
function tokenFact(key: string): Fact {
  const [code = '', table = '', scope = ''] = key.split(' ');
  const shown = (amount: Amount) =>
    formatAmount(table === BALANCES_TABLE ? amount : { ...amount, units: 0n });
  return {
    title: `the ${table === BALANCES_TABLE ? 'balances' : 'tokens'} in ${code}`,
    read: async (view) => String((await assets(view, code, table, scope))?.map(shown)),
  };
}

const readAll = (facts: Fact[], view: ChainView): Promise<string[]> =>
  Promise.all(facts.map(({ read }) => read(view)));

async function compare(view: ChainView, other: NodeConnection, facts: Fact[]): Promise<CrossCheck> {
  const [info, shown] = await Promise.all([view.info(), readAll(facts, view)]);
  let unsettled = facts.map((fact, i) => ({ fact, value: shown[i] }));
  let earlierHead = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const [first, second] = [round === 0 ? view : new ChainView(view.connection), new ChainView(other)];
    const [ours, theirs] = await Promise.all([first.info(), second.freshInfo()]);
    if (theirs.chainId !== info.chainId) return { outcome: 'differs', differences: ["the chain's id"] };
    const remaining = unsettled.map(({ fact }) => fact);
    const [again, found] = await Promise.all([readAll(remaining, first), readAll(remaining, second)]);
    if (unsettled.some(({ value }, i) => value !== again[i])) {
      return unknownCheck('The chain changed while the two nodes were being compared. Try again.');
    }
    unsettled = unsettled.filter(({ value }, i) => value !== found[i]);
    if (unsettled.length === 0) return { outcome: 'agrees', differences: [] };
    // Both nodes have now reached the newest block that either had in the first round, so lag is not the cause.
    if (Math.min(ours.headNumber, theirs.headNumber) >= earlierHead) {
      return { outcome: 'differs', differences: [...new Set(unsettled.map(({ fact }) => fact.title))] };
    }
    if (round === 0) {
      const later = await Promise.all([first.freshInfo(), second.freshInfo()]);
      earlierHead = Math.max(...later.map(({ headNumber }) => headNumber));
    }
    await sleep(PAUSE_MS);
  }
  return unknownCheck(
    `One node lags behind the other, so ${unsettled.map(({ fact }) => fact.title).join(', ')} could not be compared.`,
  );
}

/** Compares the chain's id, the given facts, and every permission, ABI and balance that the view has read. */
export async function crossCheck(
  view: ChainView,
  other: NodeConnection,
  more: Fact[] = [],
): Promise<CrossCheck> {
  const facts = [
    ...more,
    ...view.cachedKeys('deployment').flatMap(deploymentFacts),
    ...view.cachedKeys('account').map(accountFact),
    ...view.cachedKeys('assets').map(tokenFact),
  ];
  try {
    return await compare(view, other, facts);
  } catch (error) {
    if (error instanceof NodeError) return unknownCheck(error.message);
    throw error;
  }
}

export function disagreement({ differences, reason }: CrossCheck): string {
  return `The two nodes disagree on ${differences.join(', ')}.${reason ? ` ${reason}` : ''}`;
}

/** Throws unless the nodes agree. Does nothing if there is no second node. */
export function requireAgreement(check: CrossCheck | undefined): void {
  if (check?.outcome === 'differs') {
    throw refused('nodes_disagree', disagreement(check), [
      'Nothing was sent. At least one of the nodes is giving wrong answers. Compare each with a third node to find out which.',
    ]);
  }
  if (check?.outcome === 'unknown') {
    throw new NodeError(
      `The cross-check could not be made. ${check.reason}`,
      ['Nothing was sent. Try again, or use a different second node.'],
      'node_inconsistent',
    );
  }
}
