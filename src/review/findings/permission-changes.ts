import { lockRisk } from '../../antelope/authority/lock-risk.js';
import { isCodeLevel, linkWords, splitLevel } from '../../antelope/authority/permissions.js';
import type { Authority, Level } from '../../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../../antelope/authority/relevance.js';
import { listed } from '../../antelope/text.js';
import { formatDuration } from '../../antelope/time.js';
import type { AccessChange, LinkChange, PermissionChange } from '../effects/types.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

const isRoot = (level: Level): boolean => /@(owner|active)$/.test(level);

function membersWords({ gains, loses }: Pick<AccessChange, 'gains' | 'loses'>): string {
  return (
    (gains.length > 0 ? `. In: ${listed(gains)}` : '') + (loses.length > 0 ? `. Out: ${listed(loses)}` : '')
  );
}

function membersOf(authority: Authority | null): string[] {
  const { keys = [], accounts = [], waits = [] } = authority ?? {};
  return [
    ...keys.map(({ key }) => key),
    ...accounts.map(({ level }) => level),
    ...waits.map(({ seconds }) => `a wait of ${formatDuration(seconds)}`),
  ];
}

function codeGrants(change: PermissionChange): Finding[] {
  const had = new Set(change.before?.accounts.map(({ level, weight }) => `${level} ${weight}`));
  return (change.after?.accounts ?? [])
    .filter(({ level, weight }) => isCodeLevel(level) && !had.has(`${level} ${weight}`))
    .map(({ level, weight }) =>
      about(
        change,
        'code_grant',
        `grants ${level} weight ${weight} in ${change.level}: that contract's code can then use it`,
      ),
    );
}

function ofPermission(change: PermissionChange): Finding[] {
  const { level, before, after } = change;
  const { actor, permission } = splitLevel(level);
  const [old, next] = [membersOf(before), membersOf(after)];
  const members = {
    gains: next.filter((each) => !old.includes(each)),
    loses: old.filter((each) => !next.includes(each)),
  };
  if (!before && isRoot(level)) {
    const holders = listed(next);
    return permission === 'owner'
      ? [about(change, 'new_account', `creates the account ${actor}, whose owner lists ${holders}`)]
      : [];
  }
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  const deed = !after ? `deletes ${level}` : !before ? `creates ${level}` : `changes ${level}`;
  const control = isRoot(level) ? `, and so who controls ${actor}` : '';
  const threshold =
    before && after && before.threshold !== after.threshold
      ? `. Threshold ${before.threshold} -> ${after.threshold}`
      : '';
  const risk = lockRisk(level, before, after);
  const text = deed + control + threshold + membersWords(members) + (risk ? `. Afterwards ${risk}` : '');
  return [about(change, 'permission_changed', text)];
}

function ofLink(change: LinkChange, access: readonly AccessChange[]): Finding {
  const { account, link, before, after } = change;
  const levelWords = (name: string) =>
    name === ANY_PERMISSION ? `any permission of ${account}` : `${account}@${name}`;
  const members = access.find((each) => each.link === link && each.level === `${account}@${after}`);
  return about(
    change,
    'link_changed',
    `lets ${levelWords(after)} sign ${linkWords(link)}. Until now that needed ${levelWords(before)}${members ? membersWords(members) : ''}`,
  );
}

/** Every change counts, also one that a later action takes back: a contract may use it in between. */
export function permissionChanges({ effects: { permissions, links, access } }: Facts): Finding[] {
  return [
    ...permissions.flatMap((change) => [...ofPermission(change), ...codeGrants(change)]),
    ...links.map((change) => ofLink(change, access ?? [])),
  ];
}
