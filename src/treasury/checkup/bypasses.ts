// Where one key, account or contract can act for the account without the members. Nothing here asks a node.
import { findPermission, isCodeLevel, linkWords, splitLevel } from '../../antelope/authority/permissions.js';
import type {
  AccountPermissions,
  Authority,
  Directory,
  Level,
} from '../../antelope/authority/permissions.js';
import { isLevel } from '../../antelope/authority/reach.js';
import { ANY_PERMISSION } from '../../antelope/authority/relevance.js';
import { canBeHeld } from '../../antelope/keys.js';
import { capitalized, listed } from '../../antelope/text.js';
import type { Holders } from '../../review/effects/holders.js';
import type { Holder } from '../../review/effects/types.js';
import type { Severity } from '../../review/findings/finding.js';
import { holderWords } from '../../review/words.js';
import type { AccountFinding } from '../findings.js';

/** One way to act for the account. */
interface Route {
  code: AccountFinding['code'];
  levels: Level[];
  /** Words that can follow "can". */
  power: string;
  advice: string;
  severity: Severity;
}

/** From each key, account or contract to the wait that it needs. */
type Waits = ReadonlyMap<string, number>;

const isKey = (name: string): boolean => name.startsWith('PUB_');
const isAccount = (name: string): boolean => name !== '' && !isKey(name) && !isLevel(name);

const besides = (all: Waits, known: Waits): Waits =>
  new Map([...all].filter(([name, wait]) => wait < (known.get(name) ?? Infinity)));

/** One key meets the permission by itself, and only contracts are listed besides. */
export function hasOneKey(directory: Directory, level: Level): boolean {
  const { threshold, keys, accounts, waits } = findPermission(directory, level)?.authority as Authority;
  return (
    keys.length === 1 &&
    keys.every(({ key, weight }) => weight >= threshold && canBeHeld(key)) &&
    waits.length === 0 &&
    accounts.every((each) => isCodeLevel(each.level))
  );
}

/** Whether the account that holds this route needs several people itself. */
function isMultisig(holders: Holders, { kind, name }: Holder, route: Route): boolean {
  if (kind !== 'account' || !holders.directory.has(name)) return false;
  const own = route.levels
    .flatMap((level) => [...holders.graph.below(level).keys()])
    .filter((member) => isLevel(member) && splitLevel(member).actor === name);
  return [...holders.of(own).keys()].every(isAccount);
}

function findingOf(holders: Holders, account: string, holder: Holder, route: Route): AccountFinding {
  const { code, power, advice, severity } = route;
  const can = `${capitalized(holderWords(holder))} can ${power}`;
  if (holder.kind === 'anyone') {
    return { code: 'open_to_anyone', severity, text: `${can}. Remove that wait, or lower its weight.` };
  }
  if (holder.kind === 'contract') {
    const isOwn = holder.name === account;
    const others = isOwn ? '' : ` Whoever controls ${holder.name} can replace that code.`;
    const text = `${can} without any approval, because ${holder.name}@eosio.code is a signer.${others} Remove that signer unless you trust the contract.`;
    return { code: 'code_bypass', severity: isOwn && severity === 'danger' ? 'caution' : severity, text };
  }
  const who = holder.kind === 'account' ? `The account ${holderWords(holder)} can ${power}` : can;
  if (isMultisig(holders, holder, route)) {
    const text = `${who}. That account is a multisig itself, so check who controls it.`;
    return { code, severity: code === 'acts_alone' || severity === 'note' ? 'note' : 'caution', text };
  }
  if (code === 'acts_alone' && holder.through.length > 1) {
    return {
      code: 'shared_key',
      severity,
      text: `${who} alone. Each member should have a key of their own.`,
    };
  }
  return { code, severity, text: `${who} alone. ${advice}` };
}

function linkSeverity(link: string, multisig: string): Severity {
  if (link.startsWith(`${multisig}::`)) return 'note';
  // The system's own actions on permissions cannot be linked, but those of core.vaulta can, and it forwards them.
  return /::(transfer|setcode|updateauth|deleteauth|linkauth|unlinkauth|)$/.test(link) ? 'danger' : 'caution';
}

function linkRoutes(account: string, { permissions, links }: AccountPermissions, multisig: string): Route[] {
  return [...links].map(([link, least]) => {
    const path = (name: string): string[] =>
      name && name !== 'owner' && name !== 'active'
        ? [name, ...path(permissions.get(name)?.parent ?? '')]
        : [];
    const able = least === ANY_PERMISSION ? [...permissions.keys()].flatMap(path) : path(least);
    const linked = least === ANY_PERMISSION ? `every permission of ${account}` : `${account}@${least}`;
    return {
      code: 'link_bypass',
      levels: able.map((name) => `${account}@${name}`),
      power: `sign ${linkWords(link)} for ${account}`,
      advice: `That is because of a link to ${linked}. Remove the link unless this is meant.`,
      severity: linkSeverity(link, multisig),
    };
  });
}

/** One key or account behind several members, though it does not reach the threshold. */
function sharedSigners(holders: Holders, level: Level, alone: Waits): AccountFinding[] {
  const { threshold, ...authority } = findPermission(holders.directory, level)?.authority as Authority;
  // A member who meets the threshold alone gains nothing from also signing as another.
  const needsOthers = ({ weight }: { weight: number }) => weight < threshold;
  const [keys, accounts] = [authority.keys.filter(needsOthers), authority.accounts.filter(needsOthers)];
  const membersOf = new Map(keys.map(({ key }) => [key, [`a key of ${level}`]]));
  for (const member of accounts.map((each) => each.level)) {
    const { actor } = splitLevel(member);
    const behind = [actor, ...holders.meeting([member]).keys()].filter(
      (name) => isKey(name) || isAccount(name),
    );
    for (const name of new Set(behind)) membersOf.set(name, [...(membersOf.get(name) ?? []), member]);
  }
  // An account's own keys are behind the same members as the account, and would only repeat its finding.
  const shared = [...membersOf]
    .filter(([name, members]) => members.length > 1 && !alone.has(name) && name !== splitLevel(level).actor)
    .sort(([a], [b]) => Number(isKey(b)) - Number(isKey(a)));
  return [...new Map(shared.map(([name, members]) => [listed(members, 30), name]))].map(
    ([members, name]) => ({
      code: 'shared_key',
      severity: 'caution',
      text: `The ${isKey(name) ? 'key' : 'account'} ${name} can sign as ${members}. So ${level} needs fewer people than its threshold suggests. Check that this is meant.`,
    }),
  );
}

export function bypasses(holders: Holders, account: string, multisig: string): AccountFinding[] {
  const [active, owner] = [`${account}@active`, `${account}@owner`];
  const along = (route: Route, waits: Waits) =>
    holders.describe(waits, route.levels).map((holder) => findingOf(holders, account, holder, route));
  const isPlain = (level: Level) => hasOneKey(holders.directory, level);
  const contractsIn = (waits: Waits) => new Map([...waits].filter(([name]) => !isKey(name)));
  const [ofActive, ofOwner] = [holders.meeting([active]), holders.meeting([owner])];
  const ofEither = holders.of([active]);

  const activeRoute: Route = {
    code: 'acts_alone',
    levels: [active],
    power: `spend the funds of ${account} as ${active}`,
    advice: 'Raise the threshold or change the members, unless this is meant.',
    severity: 'danger',
  };
  const ownerRoute: Route = {
    code: 'owner_bypass',
    levels: [owner],
    power: `act as ${owner}`,
    advice: `That permission can spend the funds and replace every member, without a proposal. Once the multisig has proved to work, hand ${owner} over to ${active}.`,
    severity: 'danger',
  };
  const plain: AccountFinding = {
    code: 'not_a_multisig',
    severity: 'caution',
    text: `${account} is not a multisig. One key controls ${active}, and can spend its funds without a proposal.`,
  };
  // The members can also be listed in a permission of the account's own, such as `members`.
  const withOwnBelow = (level: Level) => [
    ...new Set([
      level,
      ...[...holders.graph.below(level).keys()].filter(
        (each) => each.startsWith(`${account}@`) && !isCodeLevel(each),
      ),
    ]),
  ];
  const underActive = withOwnBelow(active).filter((level) => level !== owner);
  const underOwner = withOwnBelow(owner).filter((level) => !underActive.includes(level));
  const onlyOwner = holders.graph.below(owner).has(active) ? besides(ofOwner, ofActive) : ofOwner;
  return [
    ...(isPlain(active) ? [plain] : []),
    ...along(activeRoute, isPlain(active) ? contractsIn(ofActive) : ofActive),
    ...along(ownerRoute, isPlain(active) && isPlain(owner) ? contractsIn(onlyOwner) : onlyOwner),
    ...linkRoutes(account, holders.directory.get(account) as AccountPermissions, multisig).flatMap((route) =>
      along(route, besides(holders.meeting(route.levels), ofEither)),
    ),
    ...underActive.flatMap((level) => sharedSigners(holders, level, ofActive)),
    ...underOwner.flatMap((level) => sharedSigners(holders, level, ofOwner)),
  ];
}
