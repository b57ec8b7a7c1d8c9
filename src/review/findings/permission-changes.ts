import { WAIT_PREFIX, weightsOf } from '../../antelope/authority/differences.js';
import { lockWarning } from '../../antelope/authority/lock-risk.js';
import { isCodeLevel, linkWords, splitLevel } from '../../antelope/authority/permissions.js';
import type { Authority, Level } from '../../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../../antelope/authority/declared-permissions.js';
import { listed } from '../../antelope/text.js';
import type { AccessChange, LinkChange, PermissionChange } from '../effects/types.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

const isRoot = (level: Level): boolean => /@(owner|active)$/.test(level);

const isWait = (name: string): boolean => name.startsWith(WAIT_PREFIX);

/** The keys, permissions and waits that only the first authority lists. */
function onlyIn(
  authority: Authority | null,
  other: Authority | null,
): { signers: string[]; waits: string[] } {
  const shared = weightsOf(other);
  const names = [...weightsOf(authority).keys()].filter((name) => !shared.has(name));
  return { signers: names.filter((name) => !isWait(name)), waits: names.filter(isWait) };
}

const entriesOf = (authority: Authority | null): string =>
  listed([...weightsOf(authority).keys()]) || 'nobody';

const asSigners = (names: readonly string[]): string =>
  `${listed(names)} as ${names.length > 1 ? 'signers' : 'a signer'}`;

function adviceOn(newSigners: readonly string[]): string {
  if (newSigners.length === 0) return 'Check that this is intended';
  return `Check that you know who controls ${newSigners.length > 1 ? 'each' : 'the'} new signer`;
}

/** Says what replacing one authority with the other does, as sentences that continue "Action 1 ". */
function updateSentences(level: Level, before: Authority, after: Authority): string[] {
  const [added, removed] = [onlyIn(after, before), onlyIn(before, after)];
  const oldWeights = weightsOf(before);
  const newWeights = [...weightsOf(after)]
    .filter(([name, weight]) => (oldWeights.get(name) ?? weight) !== weight)
    .map(([name, weight]) => `${name} weight ${weight} instead of ${oldWeights.get(name)}`);
  const clauses: string[] = [];
  // Only the first clause names the permission.
  const where = (preposition: string) => (clauses.length === 0 ? ` ${preposition} ${level}` : '');
  if (added.signers.length > 0) clauses.push(`adds ${asSigners(added.signers)}${where('of')}`);
  if (removed.signers.length > 0) clauses.push(`removes ${asSigners(removed.signers)}${where('of')}`);
  if (added.waits.length > 0) clauses.push(`adds ${listed(added.waits)}${where('to')}`);
  if (removed.waits.length > 0) clauses.push(`removes ${listed(removed.waits)}${where('from')}`);
  if (newWeights.length > 0) clauses.push(`gives ${listed(newWeights)}${where('in')}`);
  if (before.threshold !== after.threshold) {
    clauses.push(`changes the threshold${where('of')} from ${before.threshold} to ${after.threshold}`);
  }
  const [first = `changes ${level}`, ...others] = clauses;
  return others.length > 0 ? [first, `The action also ${others.join(', and ')}`] : [first];
}

function codeGrants(change: PermissionChange): Finding[] {
  const had = new Set(change.before?.accounts.map(({ level, weight }) => `${level} ${weight}`));
  return (change.after?.accounts ?? [])
    .filter(({ level, weight }) => isCodeLevel(level) && !had.has(`${level} ${weight}`))
    .map(({ level, weight }) =>
      about(
        change,
        'code_grant',
        `gives ${level} weight ${weight} in ${change.level}. The code of ${splitLevel(level).actor} can then use that weight without a signature. Check that you trust that contract and whoever can replace it`,
      ),
    );
}

function ofPermission(change: PermissionChange): Finding[] {
  const { level, before, after } = change;
  const { actor, permission } = splitLevel(level);
  if (!before && isRoot(level)) {
    const words = `creates the account ${actor}, whose owner permission lists ${entriesOf(after)}. Check who will control the account`;
    return permission === 'owner' ? [about(change, 'new_account', words)] : [];
  }
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  if (!after) {
    const words = `deletes the permission ${level}, which lists ${entriesOf(before)}. Check that nothing still needs this permission`;
    return [about(change, 'permission_changed', words)];
  }
  const sentences = before
    ? updateSentences(level, before, after)
    : [`creates the permission ${level}, which lists ${entriesOf(after)}`];
  const risk = lockWarning(level, before, after);
  const { signers } = onlyIn(after, before);
  const isOneSentence = sentences.length === 1 && !risk;
  const advice =
    before && isOneSentence && signers.length === 1 && signers[0]?.includes('@')
      ? 'Check that you know this account'
      : signers.length === 0 && isRoot(level)
        ? `Check that you want to change who controls ${actor}`
        : adviceOn(signers);
  const words = `${sentences.join('. ')}. ${risk ? `Afterwards ${risk} ` : ''}${advice}`;
  return [about(change, 'permission_changed', words)];
}

function ofLink(change: LinkChange, access: readonly AccessChange[]): Finding {
  const { account, link, before, after } = change;
  const levelWords = (name: string) =>
    name === ANY_PERMISSION ? `any permission of ${account}` : `${account}@${name}`;
  const { gains = [], loses = [] } =
    access.find((each) => each.link === link && each.level === `${account}@${after}`) ?? {};
  const sentences = [
    `changes which permission may sign ${linkWords(link)}, from ${levelWords(before)} to ${levelWords(after)}`,
    gains.length > 0 ? `This adds ${asSigners(gains)}` : [],
    loses.length > 0 ? `This removes ${asSigners(loses)}` : [],
    adviceOn(gains),
  ];
  return about(change, 'link_changed', sentences.flat().join('. '));
}

/** A change is reported even if a later action undoes it, because a contract could use it in between. */
export function permissionChanges({ effects: { permissions, links, access } }: Facts): Finding[] {
  return [
    ...permissions.flatMap((change) => [...ofPermission(change), ...codeGrants(change)]),
    ...links.map((change) => ofLink(change, access ?? [])),
  ];
}
