// Where the loss of one member's keys would lock the account. Nothing here asks a node.
import { findPermission, splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/reach.js';
import type { AccountFinding } from '../findings.js';
import { hasOneKey } from './bypasses.js';

const MOST_NAMED = 10;

function withoutKeys(directory: Directory, actor: string): Directory {
  const { permissions = new Map(), links = new Map() } = directory.get(actor) ?? {};
  const keyless = [...permissions].map(
    ([name, { parent, authority }]) => [name, { parent, authority: { ...authority, keys: [] } }] as const,
  );
  return new Map([...directory, [actor, { links, permissions: new Map(keyless) }]]);
}

export function losses(directory: Directory, account: string): AccountFinding[] {
  const [active, owner] = [`${account}@active`, `${account}@owner`];
  const graph = new AuthorityGraph(directory);
  // A contract does only what it was written to do, so it is no way back in. An account that was not read is taken to work.
  const signers = graph.people;
  const now = graph.reach(signers);
  if (!now.has(active)) {
    const repair = now.has(owner)
      ? `Only ${owner} can repair that.`
      : `Nobody can sign as ${owner} either, so that cannot be repaired.`;
    return [
      {
        code: 'locked',
        severity: 'danger',
        text: `No person can sign as ${active}, even if all members take part. ${repair}`,
      },
    ];
  }

  const below = [...new Set([active, owner].flatMap((level) => [...graph.below(level).keys()]))];
  const actors = new Set(below.filter(isLevel).map((level) => splitLevel(level).actor));
  const holdersOf = new Map<string, Set<string>>();
  for (const level of [active, owner, ...below.filter(isLevel)]) {
    for (const { key } of findPermission(directory, level)?.authority.keys ?? []) {
      holdersOf.set(key, (holdersOf.get(key) ?? new Set()).add(splitLevel(level).actor));
    }
  }
  // A key that one member has to itself is lost with that member.
  const keys = [...holdersOf].filter(([, names]) => names.size > 1 || names.has(account)).map(([key]) => key);
  const cases = [
    ...[...actors]
      .filter((actor) => actor !== account)
      .sort()
      .map((actor) => ({
        lost: `the keys of ${actor}`,
        reach: new AuthorityGraph(withoutKeys(directory, actor)).reach(signers),
      })),
    ...keys.map((key) => ({
      lost: `the key ${key}`,
      reach: graph.reach(signers.filter((each) => each !== key)),
    })),
  ];

  function finding(keepsActive: boolean, keepsOwner: boolean, result: string): AccountFinding[] {
    const lost = cases
      .filter(({ reach }) => reach.has(active) === keepsActive && reach.has(owner) === keepsOwner)
      .map((each) => each.lost);
    const subject =
      lost.length > 1
        ? `${lost.slice(0, MOST_NAMED).join(', or ')}${lost.length > MOST_NAMED ? ', or those of some others,' : ','}`
        : lost[0];
    const text = `Losing ${subject} would lock ${result}. Change the members or the threshold, so that enough members with keys of their own remain after one loss.`;
    return subject
      ? [{ code: 'one_loss_locks', severity: keepsActive || keepsOwner ? 'caution' : 'danger', text }]
      : [];
  }
  // A permission with only one key is reported as a bypass, or as no multisig, so it is left out here.
  const hasMembers = (level: string) => !hasOneKey(directory, level);
  return [
    ...(hasMembers(active) ? finding(false, false, `${account} for good, with all of its funds`) : []),
    ...(hasMembers(active) ? finding(false, true, `${active} until ${owner} repairs it`) : []),
    ...(hasMembers(owner) && now.has(owner) ? finding(true, false, `${owner} for good`) : []),
  ];
}
