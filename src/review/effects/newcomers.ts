// Works out whether a proposal's new signers can meet a threshold together, without any current signer.
import { findPermission, isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/graph.js';
import { isUsableKey } from '../../antelope/keys.js';
import { ANYONE } from './sole-controllers.js';
import type { SoleControllers } from './sole-controllers.js';

/** Gives a key, a contract's code, or an account. Two permissions of one account count as the same signer. */
const memberOf = (name: string): string =>
  isLevel(name) && !isCodeLevel(name) ? splitLevel(name).actor : name;

/** Selects the permissions that the new accounts can sign for, with their own keys or through each other. */
function heldByNewcomers(
  { directory, graph }: SoleControllers,
  levels: readonly Level[],
  isNew: (name: string) => boolean,
): Level[] {
  const own = new AuthorityGraph(new Map([...directory].filter(([account]) => isNew(account))));
  const held = new Set(
    own.members.filter((name) => (isLevel(name) ? isCodeLevel(name) && isNew(name) : isUsableKey(name))),
  );
  // A permission above another can rewrite it, and `active` can create one that is missing.
  const granters = (level: Level) =>
    graph.withAncestors(findPermission(directory, level) ? level : `${splitLevel(level).actor}@active`);
  for (let size = -1; size < held.size;) {
    size = held.size;
    const met = own.satisfiedBy(held);
    for (const level of [...levels, ...own.levels]) {
      if (granters(level).some((each) => met.has(each))) held.add(level);
    }
  }
  return levels.filter((level) => held.has(level));
}

/**
 * The permissions after the change, without the account's `active` and any copy of it. It is not a takeover to give a
 * link or a permission to the signers who already run the account, at their current threshold.
 */
function withoutActive(
  before: SoleControllers,
  after: SoleControllers,
  was: readonly Level[],
  is: readonly Level[],
): AuthorityGraph {
  const { actor } = splitLevel(is[0] as Level);
  const [active, account] = [`${actor}@active`, after.directory.get(actor)];
  if (!account || (was.includes(active) && is.includes(active))) return after.graph;
  const present = JSON.stringify(findPermission(before.directory, active)?.authority);
  const others = [...account.permissions].filter(
    ([, { authority }]) => JSON.stringify(authority) !== present,
  );
  return new AuthorityGraph(
    new Map(after.directory).set(actor, { ...account, permissions: new Map(others) }),
  );
}

/**
 * Gives the new signers if together they can meet one of the permissions, and could not before. A new signer who can
 * do that alone is left out, because the `sole_control` finding covers that case.
 * @param was The permissions whose signers count as current.
 * @param is The permissions that are needed afterwards.
 */
export function newcomersInControl(
  before: SoleControllers,
  after: SoleControllers,
  was: readonly Level[],
  is: readonly Level[],
): string[] {
  const alone = after.of(is);
  if (alone.has(ANYONE)) return [];
  const membersBelow = ({ graph }: SoleControllers, levels: readonly Level[]) =>
    levels.flatMap((level) => [...graph.signersBelow(level)]);
  const present = new Set([
    ...[...was, ...membersBelow(before, was).map(([name]) => name)].map(memberOf),
    ...before.of(was).keys(),
  ]);
  const isNew = (name: string) => !present.has(memberOf(name));
  // A new account's own keys sign for that account, so they do not count as separate signers.
  const added = membersBelow(after, is)
    .filter(
      ([name, listedBy]) => isNew(name) && !alone.has(memberOf(name)) && (isLevel(name) || !isNew(listedBy)),
    )
    .map(([name]) => name);
  const accounts = added.filter((name) => isLevel(name) && !isCodeLevel(name));
  const others = added.filter((name) => (isLevel(name) ? isCodeLevel(name) : isUsableKey(name)));
  const held = [
    ...new Set([...(accounts.length > 0 ? heldByNewcomers(after, accounts, isNew) : []), ...others]),
  ];
  const meets = (graph: AuthorityGraph, levels: readonly Level[]) => {
    const met = graph.satisfiedBy(held);
    return levels.some((level) => met.has(level));
  };
  return held.length > 0 &&
    meets(after.graph, is) &&
    !meets(before.graph, was) &&
    meets(withoutActive(before, after, was, is), is)
    ? held
    : [];
}
