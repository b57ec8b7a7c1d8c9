// Compares who can act before a proposal with who can after it.
import { findPermission, splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory, Level } from '../../antelope/authority/permissions.js';
import { isLevel } from '../../antelope/authority/graph.js';
import { ANY_PERMISSION, linkedPermission } from '../../antelope/authority/declared-permissions.js';
import { ANYONE, SoleControllers } from './sole-controllers.js';
import { newcomersInControl } from './newcomers.js';
import type { AccessChange, Effects } from './types.js';

/** From each principal to the number of seconds that it must wait before it can act alone. */
type Waits = ReadonlyMap<string, number>;

/** The principals that wait less in `waits` than in `than`, or are missing there. What anyone can do, each can do. */
function sooner(waits: Waits, than: Waits): Map<string, number> {
  const waitOf = (principal: string) => than.get(principal) ?? than.get(ANYONE) ?? Infinity;
  return new Map([...waits].filter(([principal, wait]) => wait < waitOf(principal)));
}

function without(waits: Waits, explained: Waits): Map<string, number> {
  return new Map([...waits].filter(([principal, wait]) => explained.get(principal) !== wait));
}

/** The signers that only the first map contains. A key is left out if its account is already in the result. */
function newcomers(members: ReadonlyMap<string, Level>, than: ReadonlyMap<string, Level>): string[] {
  const isNew = (member: string) => members.has(member) && !than.has(member);
  return [...members]
    .filter(([member, listedBy]) => isNew(member) && (isLevel(member) || !isNew(listedBy)))
    .map(([member]) => member);
}

/** The permissions that can sign a linked action. Any permission above one of them can sign it too. */
function neededFor(directory: Directory, account: string, link: string): Level[] {
  const least = minimumPermissionFor(directory, account, link);
  const names = least === ANY_PERMISSION ? [...(directory.get(account)?.permissions.keys() ?? [])] : [least];
  return names.map((name) => `${account}@${name}`);
}

export function minimumPermissionFor(directory: Directory, account: string, link: string): string {
  const [contract = '', action = ''] = link.split('::');
  return linkedPermission(directory, account, contract, action) ?? 'active';
}

class Comparison {
  constructor(
    private readonly before: SoleControllers,
    private readonly after: SoleControllers,
    private readonly changes: Pick<Effects, 'permissions' | 'links'>,
  ) {}

  ofPermission(level: Level): AccessChange {
    const { before, after } = this;
    const [, ...above] = (findPermission(after.directory, level) ? after : before).graph.withAncestors(level);
    const isLocked =
      before.ofAll.has(level) && !after.ofAll.has(level) && findPermission(after.directory, level);
    const repair = after.graph.withAncestors(level).find((each) => after.ofAll.has(each)) ?? null;
    return {
      action: this.causeOf(level),
      level,
      ...this.compare([level], [level], above, above),
      ...(isLocked ? { locked: { repair } } : {}),
    };
  }

  ofLink(account: string, link: string): AccessChange {
    const [was, is] = [this.before, this.after].map(({ directory }) =>
      neededFor(directory, account, link),
    ) as [Level[], Level[]];
    const level = `${account}@${minimumPermissionFor(this.after.directory, account, link)}`;
    const changed = this.changes.links.findLast(
      (each) => each.account === account && link.startsWith(each.link),
    );
    const comparison = this.compare(was, is, [`${account}@active`]);
    // A permission above the linked one can also sign the action, so its signers neither gain nor lose.
    const signersOf = ({ graph }: SoleControllers, levels: Level[]) =>
      new Set(
        levels
          .flatMap((each) => graph.withAncestors(each))
          .flatMap((each) => [...graph.signersBelow(each).keys()]),
      );
    const [had, kept] = [signersOf(this.before, was), signersOf(this.after, is)];
    return {
      action: changed?.action ?? this.causeOf(level),
      level,
      link,
      ...comparison,
      gains: comparison.gains.filter((member) => !had.has(member)),
      loses: comparison.loses.filter((member) => !kept.has(member)),
    };
  }

  /**
   * @param above Whoever also gains or loses these permissions is reported there, and not here.
   * @param always Permissions that count both before and after the change.
   */
  private compare(was: Level[], is: Level[], above: Level[], always: Level[] = []) {
    const { before, after } = this;
    const members = ({ graph }: SoleControllers, levels: Level[]) =>
      new Map(levels.flatMap((level) => [...graph.signersBelow(level)]));
    const [oldMembers, newMembers] = [members(before, was), members(after, is)];
    // Whoever controls a permission could always create one below it, so that power counts before and after.
    const [old, next] = [before.of([...was, ...always]), after.of([...is, ...always])];
    const [oldAbove, nextAbove] = [before.of(above), after.of(above)];
    const isNew = !before.directory.has(splitLevel(is[0] as Level).actor);
    const gains = newcomers(newMembers, oldMembers);
    // A new permission has no current signers, so those of the nearest permission above it are used instead.
    const present = was.flatMap(
      (level) => [level, ...always].find((each) => findPermission(before.directory, each)) ?? [],
    );
    const majority = isNew || gains.length === 0 ? [] : newcomersInControl(before, after, present, is);
    return {
      is_new: isNew,
      gains,
      ...(majority.length > 0 && { new_majority: majority }),
      loses: newcomers(oldMembers, newMembers),
      gains_alone: after.describe(without(sooner(next, old), sooner(nextAbove, oldAbove)), is),
      loses_alone: before.describe(without(sooner(old, next), sooner(oldAbove, nextAbove)), was),
    };
  }

  /** The number of the last action that changes the permission, or else one of its signers. */
  private causeOf(level: Level): number {
    const { permissions, links } = this.changes;
    const below = [this.before, this.after].map(({ graph }) => graph.signersBelow(level));
    const cause =
      permissions.findLast((change) => change.level === level) ??
      permissions.findLast((change) => below.some((members) => members.has(change.level)));
    return (cause ?? permissions.at(-1) ?? links.at(-1))?.action ?? 1;
  }
}

/** Compares every permission that was read, because a change also affects each permission that lists the changed one. */
export function compareAccess(
  before: Directory,
  after: Directory,
  changes: Pick<Effects, 'permissions' | 'links'>,
): AccessChange[] {
  const [old, next] = [new SoleControllers(before), new SoleControllers(after)];
  const comparison = new Comparison(old, next, changes);
  const links = [...after.keys()].flatMap((account) => {
    const keys = new Set(
      [before, after].flatMap((directory) => [...(directory.get(account)?.links.keys() ?? [])]),
    );
    // If a link still needs the same permission, the comparison of that permission covers it.
    const differs = (link: string) =>
      String(neededFor(before, account, link)) !== String(neededFor(after, account, link));
    return [...keys].filter(differs).map((link) => comparison.ofLink(account, link));
  });
  const permissions = [...new Set([...old.graph.levels, ...next.graph.levels])].map((level) =>
    comparison.ofPermission(level),
  );
  return [...permissions, ...links].filter(
    (change) =>
      change.locked ||
      [change.gains, change.loses, change.gains_alone, change.loses_alone].some(({ length }) => length > 0),
  );
}
