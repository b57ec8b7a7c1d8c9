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

/** The people without any one of whom the threshold cannot be met, even after every wait. Empty if there is only one. */
function indispensable(level: string, authority: Authority | null): string[] {
  if (!authority) return [];
  const { threshold, keys, accounts, waits } = authority;
  const contracts = accounts.filter((each) => isCodeLevel(each.level));
  const people = weightsBySigner(splitLevel(level).actor, {
    ...authority,
    keys: keys.filter(({ key }) => canBeHeld(key)),
    accounts: accounts.filter((each) => !contracts.includes(each)),
  });
  // A contract does only what it was written to do, so it counts only where the people need it anyway.
  const spare = [
    [...people, ...waits],
    [...people, ...waits, ...contracts],
  ]
    .map((members) => members.reduce((sum, { weight }) => sum + weight, -threshold))
    .find((weight) => weight >= 0);
  return people.length > 1 && spare !== undefined
    ? people.filter(({ weight }) => weight > spare).map(({ name }) => name)
    : [];
}

/** A sentence without its full stop, if the change leaves the permission unable to spare a signer that it did not depend on before. */
export function lockRisk(
  level: string,
  earlier: Authority | null,
  later: Authority | null,
): string | undefined {
  const [before, after] = [indispensable(level, earlier), indispensable(level, later)];
  if (after.every((name) => before.includes(name))) return undefined;
  const [who, loser] =
    after.length > 1 ? [`each of ${listed(after, 30)}`, 'one of them'] : [after[0], 'that signer'];
  const { actor, permission } = splitLevel(level);
  const result = ['owner', 'active'].includes(permission) ? `, which can lock ${actor} for good` : '';
  return `${level} would need ${who}. If ${loser} loses their keys, the other signers can no longer act as ${level}${result}`;
}
