// Finds out whether the account is locked, or would be locked if one signer lost their keys. Nothing here calls a node.
import { findPermission, splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/graph.js';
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

/** Gives `a, b or c`. */
function anyOneOf(losses: readonly string[]): string {
  const shown =
    losses.length > MOST_NAMED
      ? [...losses.slice(0, MOST_NAMED), 'the keys of certain other signers']
      : losses;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join();
}

export function lockFindings(directory: Directory, account: string): AccountFinding[] {
  const [active, owner] = [`${account}@active`, `${account}@owner`];
  const graph = new AuthorityGraph(directory);
  // A contract does only what it was written to do, so it cannot be relied on to unlock the account.
  // An account that was not read is assumed to be able to sign.
  const signers = graph.people;
  const now = graph.satisfiedBy(signers);
  if (!now.has(active)) {
    const repair = now.has(owner)
      ? `Until this is fixed, people cannot approve payments as ${active}. Use ${owner} to change the signers or the threshold of ${active}.`
      : `No person can sign as ${owner} either, so nobody can fix this, and the funds may be stuck for good. Do not send funds to ${account} unless a contract is meant to control the account.`;
    return [
      {
        code: 'locked',
        severity: 'danger',
        text: `${active} is locked, because no person or group of people can reach its threshold. ${repair}`,
      },
    ];
  }

  const below = [...new Set([active, owner].flatMap((level) => [...graph.signersBelow(level).keys()]))];
  const actors = new Set(below.filter(isLevel).map((level) => splitLevel(level).actor));
  const holdersOf = new Map<string, Set<string>>();
  for (const level of [active, owner, ...below.filter(isLevel)]) {
    for (const { key } of findPermission(directory, level)?.authority.keys ?? []) {
      holdersOf.set(key, (holdersOf.get(key) ?? new Set()).add(splitLevel(level).actor));
    }
  }
  // A key that only one signer uses is already covered by the case in which that signer loses their keys.
  const keys = [...holdersOf].filter(([, names]) => names.size > 1 || names.has(account)).map(([key]) => key);
  const cases = [
    ...[...actors]
      .filter((actor) => actor !== account)
      .sort()
      .map((actor) => ({
        lost: `the keys of ${actor}`,
        reach: new AuthorityGraph(withoutKeys(directory, actor)).satisfiedBy(signers),
      })),
    ...keys.map((key) => ({
      lost: `the key ${key}`,
      reach: graph.satisfiedBy(signers.filter((each) => each !== key)),
    })),
  ];

  function finding(keepsActive: boolean, keepsOwner: boolean, result: string): AccountFinding[] {
    const lost = cases
      .filter(({ reach }) => reach.has(active) === keepsActive && reach.has(owner) === keepsOwner)
      .map((each) => each.lost);
    const toChange = keepsActive ? owner : active;
    const text = `Losing ${anyOneOf(lost)} would lock ${result} Give ${toChange} more signers with keys of their own, so that enough signers remain after any one loss.`;
    return lost.length > 0
      ? [{ code: 'one_loss_locks', severity: keepsActive || keepsOwner ? 'caution' : 'danger', text }]
      : [];
  }
  // A permission with only one key is already reported, either as a bypass or as `not_a_multisig`.
  const hasSigners = (level: string) => !hasOneKey(directory, level);
  const lockedForGood = `${account} for good, with all of its funds. The remaining signers could not reach the threshold of ${active} or ${owner}.`;
  const activeLocked = `${active}. The remaining signers could not reach its threshold, and only ${owner} could fix that.`;
  const ownerLocked = `${owner} for good. ${active} would still work, but ${owner} could never be used to recover the account.`;
  return [
    ...(hasSigners(active) ? finding(false, false, lockedForGood) : []),
    ...(hasSigners(active) ? finding(false, true, activeLocked) : []),
    ...(hasSigners(owner) && now.has(owner) ? finding(true, false, ownerLocked) : []),
  ];
}
