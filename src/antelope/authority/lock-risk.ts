// Whether a permission can spare one of its signers, judged by its own weights alone.
import { canBeHeld } from '../keys.js';
import { listed } from '../text.js';
import { isCodeLevel, splitLevel } from './permissions.js';
import type { Authority } from './permissions.js';

/** The weight of each key and each other account. One person holds all of an account's permissions, so they count together. */
export function weightsBySigner(
  account: string,
  { keys, accounts }: Authority,
): { name: string; weight: number }[] {
  const signers = new Map(keys.map(({ key, weight }) => [key, { name: key, weight }]));
  for (const { level, weight } of accounts) {
    const { actor } = splitLevel(level);
    const id = actor === account ? level : actor;
    const known = signers.get(id);
    signers.set(id, known ? { name: actor, weight: known.weight + weight } : { name: level, weight });
  }
  return [...signers.values()];
}

interface Needs {
  /** The threshold needs each of these people, even after every wait. Empty if the only signer is one person. */
  people: string[];
  /** The `eosio.code` signers. Empty if the people can meet the threshold without a contract. */
  contracts: string[];
}

const NO_NEEDS: Needs = { people: [], contracts: [] };

function needsOf(level: string, authority: Authority | null): Needs {
  if (!authority) return NO_NEEDS;
  const { threshold, keys, accounts, waits } = authority;
  const contracts = accounts.filter((each) => isCodeLevel(each.level));
  const people = weightsBySigner(splitLevel(level).actor, {
    ...authority,
    keys: keys.filter(({ key }) => canBeHeld(key)),
    accounts: accounts.filter((each) => !contracts.includes(each)),
  });
  const spareIn = (members: { weight: number }[]) =>
    members.reduce((sum, { weight }) => sum + weight, -threshold);
  // A contract does only what it was written to do, so it counts only where the people need it anyway.
  const neededContracts = spareIn([...people, ...waits]) < 0 ? contracts : [];
  const spare = spareIn([...people, ...waits, ...neededContracts]);
  if (spare < 0 || people.length === 0 || people.length + neededContracts.length === 1) return NO_NEEDS;
  return {
    people: people.filter(({ weight }) => weight > spare).map(({ name }) => name),
    contracts: neededContracts.map((each) => each.level),
  };
}

/** Warns if a change makes the permission depend on a signer that it did not need before. The caller adds the final full stop. */
export function lockRisk(
  level: string,
  earlier: Authority | null,
  later: Authority | null,
): string | undefined {
  const [before, after] = [needsOf(level, earlier), needsOf(level, later)];
  const isNew = (kind: keyof Needs) => after[kind].some((name) => !before[kind].includes(name));
  const { people, contracts } = after;
  const [who, loser] =
    people.length > 1 ? [`each of ${listed(people, 30)}`, 'one of them'] : [people[0], 'that signer'];
  const risks = [
    isNew('people') &&
      `${level} would need ${who}. If ${loser} loses their keys, the other signers can no longer act as ${level}`,
    isNew('contracts') &&
      `${level} would need a contract's permission (${listed(contracts, 30)}). If no contract takes part, the other signers cannot act as ${level}`,
  ].filter((risk) => risk !== false);
  const { actor, permission } = splitLevel(level);
  const result = ['owner', 'active'].includes(permission) ? `, which can lock ${actor} for good` : '';
  return risks.length > 0 ? risks.join('. ') + result : undefined;
}
