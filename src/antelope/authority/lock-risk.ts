// Checks whether a permission still works if it loses one signer. Only the permission's own weights are considered.
import { isUsableKey } from '../keys.js';
import { listed } from '../text.js';
import { isCodeLevel, splitLevel, totalWeight } from './permissions.js';
import type { Authority } from './permissions.js';

/** The weight of each key and other account. An account's permissions count together, as one person controls them. */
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

interface RequiredSigners {
  /** The people without whom the threshold cannot be met, even after every wait. Empty if there is only one signer. */
  people: string[];
  /** The `eosio.code` signers. Empty if the people can meet the threshold without a contract. */
  contracts: string[];
}

const NONE_REQUIRED: RequiredSigners = { people: [], contracts: [] };

function requiredSigners(level: string, authority: Authority | null): RequiredSigners {
  if (!authority) return NONE_REQUIRED;
  const { threshold, keys, accounts, waits } = authority;
  const contracts = accounts.filter((each) => isCodeLevel(each.level));
  const people = weightsBySigner(splitLevel(level).actor, {
    ...authority,
    keys: keys.filter(({ key }) => isUsableKey(key)),
    accounts: accounts.filter((each) => !contracts.includes(each)),
  });
  const spareIn = (members: { weight: number }[]) => totalWeight(members) - threshold;
  // A contract does only what its code allows, so its weight counts only if the people cannot meet the threshold alone.
  const neededContracts = spareIn([...people, ...waits]) < 0 ? contracts : [];
  const spare = spareIn([...people, ...waits, ...neededContracts]);
  if (spare < 0 || people.length === 0 || people.length + neededContracts.length === 1) return NONE_REQUIRED;
  return {
    people: people.filter(({ weight }) => weight > spare).map(({ name }) => name),
    contracts: neededContracts.map((each) => each.level),
  };
}

/**
 * Warns if a change makes the permission depend on a signer that it did not need before. The warning is whole
 * sentences, and begins with the permission's name. Returns undefined if there is no new risk.
 */
export function lockWarning(
  level: string,
  earlier: Authority | null,
  later: Authority | null,
): string | undefined {
  const [before, after] = [requiredSigners(level, earlier), requiredSigners(level, later)];
  const isNew = (kind: keyof RequiredSigners) => after[kind].some((name) => !before[kind].includes(name));
  const { people, contracts } = after;
  const [who, anyOfThem] =
    people.length > 1 ? [`each of ${listed(people, 30)}`, 'one of them'] : [people[0], 'that signer'];
  const risks = [
    isNew('people') &&
      `${level} would need ${who}. If ${anyOfThem} loses their keys, the other signers can no longer act as ${level}.`,
    isNew('contracts') &&
      `${level} would need a contract's permission (${listed(contracts, 30)}). If no contract takes part, the other signers cannot act as ${level}.`,
  ].filter((risk) => risk !== false);
  if (risks.length === 0) return undefined;
  const { actor, permission } = splitLevel(level);
  if (['owner', 'active'].includes(permission)) risks.push(`${actor} could then be locked permanently.`);
  return risks.join(' ');
}
