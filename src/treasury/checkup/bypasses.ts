// Finds each key, account or contract that can act for the account without its other signers. Nothing here calls a node.
import { SYSTEM } from '../../antelope/abi/system.js';
import { findPermission, isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type {
  AccountPermissions,
  Authority,
  Directory,
  Level,
} from '../../antelope/authority/permissions.js';
import { isLevel } from '../../antelope/authority/graph.js';
import { ANY_PERMISSION } from '../../antelope/authority/declared-permissions.js';
import { isUsableKey } from '../../antelope/keys.js';
import { capitalized, listed } from '../../antelope/text.js';
import { FORWARDER } from '../../antelope/wrappers.js';
import type { SoleControllers } from '../../review/effects/sole-controllers.js';
import type { Holder } from '../../review/effects/types.js';
import type { Severity } from '../../review/findings/finding.js';
import { holderWords } from '../../review/words.js';
import type { AccountFinding } from '../findings.js';

/** One way to act for the account: as `active`, as `owner`, or through a permission link. */
interface AccessRoute {
  code: AccountFinding['code'];
  /** Any one of these permissions is enough. */
  levels: Level[];
  /** What the permissions allow, in words that can follow "can". */
  power: string;
  /** What could happen as a result, in words that can follow "could". */
  risk: string;
  advice: string;
  severity: Severity;
}

/** Maps each key, account or contract to the time that it must wait before it can act, in seconds. */
type Waits = ReadonlyMap<string, number>;

const isKey = (name: string): boolean => name.startsWith('PUB_');
const isAccount = (name: string): boolean => name !== '' && !isKey(name) && !isLevel(name);

/** Keeps the entries of `all` that are not in `known`, or that need a shorter wait than they do in `known`. */
const besides = (all: Waits, known: Waits): Waits =>
  new Map([...all].filter(([name, wait]) => wait < (known.get(name) ?? Infinity)));

/**
 * Whether the permission has exactly one key, which reaches the threshold alone, and no other signers except
 * contracts.
 */
export function hasOneKey(directory: Directory, level: Level): boolean {
  const { threshold, keys, accounts, waits } = findPermission(directory, level)?.authority as Authority;
  return (
    keys.length === 1 &&
    keys.every(({ key, weight }) => weight >= threshold && isUsableKey(key)) &&
    waits.length === 0 &&
    accounts.every((each) => isCodeLevel(each.level))
  );
}

/** Whether the account that can use this route is a multisig itself. */
function isMultisig(control: SoleControllers, { kind, name }: Holder, route: AccessRoute): boolean {
  if (kind !== 'account' || !control.directory.has(name)) return false;
  const own = route.levels
    .flatMap((level) => [...control.graph.signersBelow(level).keys()])
    .filter((member) => isLevel(member) && splitLevel(member).actor === name);
  return [...control.of(own).keys()].every(isAccount);
}

/** Explains how a key or account can use a permission that does not list it. Empty if no explanation is needed. */
function indirectControlWords(
  directory: Directory,
  { kind, name, through }: Holder,
  route: AccessRoute,
): string {
  // A link's finding gives its own cause, and the words for a key already name the accounts that it signs for.
  if (route.code === 'link_bypass' || through.length > 0) return '';
  const level = route.levels[0] as Level;
  const { keys, accounts } = findPermission(directory, level)?.authority as Authority;
  const isListed =
    keys.some(({ key }) => key === name) || accounts.some((each) => splitLevel(each.level).actor === name);
  return isListed
    ? ''
    : ` That ${kind} is not listed in ${level}, but it controls or can replace enough of the listed signers.`;
}

function findingOf(
  control: SoleControllers,
  account: string,
  holder: Holder,
  route: AccessRoute,
  multisig: string,
): AccountFinding {
  const { code, power, risk, advice, severity } = route;
  const { kind, name } = holder;
  const who = kind === 'account' ? `The account ${holderWords(holder)}` : capitalized(holderWords(holder));
  if (kind === 'anyone') {
    const text = `${who} can ${power}, because waiting alone gives enough weight. A stranger could ${risk}. Remove that wait, or lower its weight.`;
    return { code: 'open_to_anyone', severity, text };
  }
  if (kind === 'contract') {
    const isOwn = name === account;
    const others = isOwn ? '' : ` Whoever controls ${name} could do the same by replacing its code.`;
    const trusted = isOwn ? 'the contract' : 'the contract and whoever controls it';
    const remedy =
      name === multisig
        ? `${name} is your multisig contract. Unless it is privileged, it cannot execute proposals without that signer. Verify the code of ${name}, and check who can replace it.`
        : `Unless you trust ${trusted}, remove ${name}@eosio.code from the permission that lists it.`;
    const text = `${who} can ${power} without any approval, because ${name}@eosio.code is a signer. That contract could ${risk}.${others} ${remedy}`;
    return { code: 'code_bypass', severity: isOwn && severity === 'danger' ? 'caution' : severity, text };
  }
  const controller = kind === 'key' ? 'Whoever has that key' : `Whoever controls ${name}`;
  const how = indirectControlWords(control.directory, holder, route);
  const warning = `${who} can ${power} without anyone else's approval.${how} ${controller} could ${risk}.`;
  if (isMultisig(control, holder, route)) {
    const text = `${warning} The account ${name} is a multisig itself, so check that you trust its signers.`;
    return { code, severity: code === 'acts_alone' || severity === 'note' ? 'note' : 'caution', text };
  }
  if (code === 'acts_alone' && holder.through.length > 1) {
    const text = `${warning} Ask each of those signers to use keys that nobody else has, for their owner permission too.`;
    return { code: 'shared_key', severity, text };
  }
  return { code, severity, text: `${warning} ${advice}` };
}

function linkSeverity(link: string, multisig: string): Severity {
  if (link.startsWith(`${multisig}::`)) return 'note';
  // The system's own actions on permissions cannot be linked. Those of core.vaulta can, and core.vaulta forwards them.
  return /::(transfer|setcode|updateauth|deleteauth|linkauth|unlinkauth|)$/.test(link) ? 'danger' : 'caution';
}

/** What could be done with a linked action, in words that can follow "could". */
function linkRisk(link: string, account: string): string {
  const [contract, action] = link.split('::') as [string, string];
  if (action === '') {
    return `use every action of ${contract} that has no link of its own, including any that move the funds of ${account}`;
  }
  if (action === 'transfer') return `transfer whatever ${account} owns in the contract ${contract}`;
  if (action === 'setcode' && [SYSTEM, FORWARDER].includes(contract)) return `replace the code of ${account}`;
  if (action.endsWith('auth') && contract === FORWARDER) return `change who controls ${account}`;
  return `use that action in the name of ${account}`;
}

function linkRoutes(
  account: string,
  { permissions, links }: AccountPermissions,
  multisig: string,
): AccessRoute[] {
  return [...links].map(([link, least]) => {
    const path = (name: string): string[] =>
      name && name !== 'owner' && name !== 'active'
        ? [name, ...path(permissions.get(name)?.parent ?? '')]
        : [];
    const able = least === ANY_PERMISSION ? [...permissions.keys()].flatMap(path) : path(least);
    const linked =
      least === ANY_PERMISSION
        ? `eosio.any, which stands for every permission of ${account}`
        : `${account}@${least}`;
    const actions = link.endsWith('::') ? `actions of the contract ${link.slice(0, -2)}` : link;
    return {
      code: 'link_bypass',
      levels: able.map((name) => `${account}@${name}`),
      power: `sign ${actions} for ${account}`,
      risk: linkRisk(link, account),
      advice: `The cause is a permission link to ${linked}. Unless you intend this, remove the link with unlinkauth.`,
      severity: linkSeverity(link, multisig),
    };
  });
}

/** Finds each key or account that controls several signers of the permission, but cannot reach its threshold alone. */
function sharedSigners(control: SoleControllers, level: Level, alone: Waits): AccountFinding[] {
  const { threshold, ...authority } = findPermission(control.directory, level)?.authority as Authority;
  // A signer who reaches the threshold alone gains nothing by also controlling a second signer.
  const needsOthers = ({ weight }: { weight: number }) => weight < threshold;
  const [keys, accounts] = [authority.keys.filter(needsOthers), authority.accounts.filter(needsOthers)];
  const signersControlledBy = new Map(keys.map(({ key }) => [key, ['the key itself']]));
  for (const member of accounts.map((each) => each.level)) {
    const { actor } = splitLevel(member);
    const controllers = [actor, ...control.meeting([member]).keys()].filter(
      (name) => isKey(name) || isAccount(name),
    );
    for (const name of new Set(controllers)) {
      signersControlledBy.set(name, [...(signersControlledBy.get(name) ?? []), member]);
    }
  }
  // An account's keys control the same signers as the account does, so their finding would repeat the account's.
  // Keys are sorted first, so that the account overwrites them in the map below.
  const shared = [...signersControlledBy]
    .filter(([name, members]) => members.length > 1 && !alone.has(name) && name !== splitLevel(level).actor)
    .sort(([a], [b]) => Number(isKey(b)) - Number(isKey(a)));
  return [...new Map(shared.map(([name, members]) => [listed(members, 30), name]))].map(
    ([members, name]) => ({
      code: 'shared_key',
      severity: 'caution',
      text: `The ${isKey(name) ? 'key' : 'account'} ${name} controls more than one signer of ${level}: ${members}. One person could approve several times, so ${level} needs fewer people than its threshold suggests. Unless you intend this, have a different person control each signer.`,
    }),
  );
}

export function bypassFindings(
  control: SoleControllers,
  account: string,
  multisig: string,
): AccountFinding[] {
  const [active, owner] = [`${account}@active`, `${account}@owner`];
  const findingsFor = (route: AccessRoute, waits: Waits) =>
    control
      .describe(waits, route.levels)
      .map((holder) => findingOf(control, account, holder, route, multisig));
  const isSingleKey = (level: Level) => hasOneKey(control.directory, level);
  const contractsIn = (waits: Waits) => new Map([...waits].filter(([name]) => !isKey(name)));
  const [ofActive, ofOwner] = [control.meeting([active]), control.meeting([owner])];
  const ofEither = control.of([active]);

  const activeRoute: AccessRoute = {
    code: 'acts_alone',
    levels: [active],
    power: `act as ${active}`,
    risk: `spend the funds of ${account}`,
    advice:
      'Unless you intend this, change the signers or raise the threshold, so that nobody can reach it alone.',
    severity: 'danger',
  };
  const ownerRoute: AccessRoute = {
    code: 'owner_bypass',
    levels: [owner],
    power: `act as ${owner}`,
    risk: `spend the funds of ${account} and replace every signer`,
    advice: `First check that the signers of ${active} can pass a proposal. Then make ${active} the only signer of ${owner}.`,
    severity: 'danger',
  };
  const notAMultisig: AccountFinding = {
    code: 'not_a_multisig',
    severity: 'caution',
    text: `${account} is not a multisig, because one key controls ${active}. Whoever has that key could spend the funds of ${account} without a proposal. To require several approvals, set the account up as a multisig.`,
  };
  // The signers can also be listed in another permission of the same account, such as `members`.
  const withOwnBelow = (level: Level) => [
    ...new Set([
      level,
      ...[...control.graph.signersBelow(level).keys()].filter(
        (each) => each.startsWith(`${account}@`) && !isCodeLevel(each),
      ),
    ]),
  ];
  const underActive = withOwnBelow(active).filter((level) => level !== owner);
  const underOwner = withOwnBelow(owner).filter((level) => !underActive.includes(level));
  const onlyOwner = control.graph.signersBelow(owner).has(active) ? besides(ofOwner, ofActive) : ofOwner;
  return [
    ...(isSingleKey(active) ? [notAMultisig] : []),
    ...findingsFor(activeRoute, isSingleKey(active) ? contractsIn(ofActive) : ofActive),
    ...findingsFor(
      ownerRoute,
      isSingleKey(active) && isSingleKey(owner) ? contractsIn(onlyOwner) : onlyOwner,
    ),
    ...linkRoutes(account, control.directory.get(account) as AccountPermissions, multisig).flatMap((route) =>
      findingsFor(route, besides(control.meeting(route.levels), ofEither)),
    ),
    ...underActive.flatMap((level) => sharedSigners(control, level, ofActive)),
    ...underOwner.flatMap((level) => sharedSigners(control, level, ofOwner)),
  ];
}
