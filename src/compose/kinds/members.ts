import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from '../../antelope/abi/system.js';
import { lockWarning } from '../../antelope/authority/lock-risk.js';
import { withMembersSorted } from '../../antelope/authority/order.js';
import { isCodeLevel, splitLevel, totalWeight } from '../../antelope/authority/permissions.js';
import type { Authority } from '../../antelope/authority/permissions.js';
import { isLevel } from '../../antelope/authority/graph.js';
import { authority, rawAction, updateAuth } from '../../antelope/builders.js';
import { badInput } from '../../antelope/errors.js';
import { parsePublicKey } from '../../antelope/keys.js';
import { parseLevel } from '../../antelope/names.js';
import { excerpt, listed } from '../../antelope/text.js';
import { formatDuration, parseDuration } from '../../antelope/time.js';
import { note, warning } from '../messages.js';
import { invalidDraft } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

export interface MembersRequest {
  /** The permission to change or create, as `account@permission`. */
  level: string;
  /**
   * Signers to add or reweight. Each is a permission or a public key, with an optional `=WEIGHT`. A new signer's
   * default weight is 1.
   */
  add?: readonly string[];
  /** Signers to remove. Each is a permission or a public key. */
  remove?: readonly string[];
  /** The total weight that the permission requires. By default it stays the same. */
  threshold?: number | string;
  /** Waits to set, each as `DURATION=WEIGHT`. A weight of 0 removes the wait. */
  wait?: readonly string[];
}

const MAX_WEIGHT = 65_535;
const MAX_THRESHOLD = 2 ** 32 - 1;
// Every `account@permission` is shorter than this.
const SHORTEST_KEY = 30;

function parseWhole(what: string, text: string, least: number, most: number): number {
  if (/^\d{1,10}$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw badInput(
    'invalid_value',
    `${excerpt(text)} is not a valid ${what}. Give a whole number from ${least} to ${most.toLocaleString('en')}.`,
  );
}

function parseMember(text: string): string {
  if (text.trim().length < SHORTEST_KEY) return parseLevel(text);
  try {
    return String(parsePublicKey(text.trim()));
  } catch {
    // The text may be a private key, so the error neither quotes it nor keeps the cause.
    throw badInput('invalid_key', 'One of the signers is neither a permission nor a public key.', [
      'Write each signer as account@permission, or as a public key.',
    ]);
  }
}

function splitWeight(text: string): [name: string, weight: string | undefined] {
  const at = text.lastIndexOf('=');
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

export function editAuthority(
  start: Authority | undefined,
  { level, add = [], remove = [], wait = [], threshold }: MembersRequest,
): Authority {
  const members = new Map([
    ...(start?.keys ?? []).map(({ key, weight }) => [key, weight] as const),
    ...(start?.accounts ?? []).map((each) => [each.level, each.weight] as const),
  ]);
  const waits = new Map(start?.waits.map(({ seconds, weight }) => [seconds, weight]));
  for (const member of remove.map(parseMember)) {
    if (!members.delete(member)) {
      throw invalidDraft(`${member} is not a signer of ${level}, so it cannot be removed.`, [
        members.size > 0
          ? `The signers that can be removed are ${[...members.keys()].join(', ')}.`
          : 'There is no signer to remove.',
      ]);
    }
  }
  for (const [name, weight] of add.map(splitWeight)) {
    const member = parseMember(name);
    members.set(
      member,
      weight === undefined ? (members.get(member) ?? 1) : parseWhole('weight', weight, 1, MAX_WEIGHT),
    );
  }
  for (const [duration, weight] of wait.map(splitWeight)) {
    if (weight === undefined) {
      throw badInput(
        'invalid_value',
        `The wait ${excerpt(duration)} has no weight. Write it as DURATION=WEIGHT, such as 1d=1.`,
      );
    }
    waits.set(parseDuration(duration), parseWhole('weight', weight, 0, MAX_WEIGHT));
  }
  const kept = [...waits].filter(([, weight]) => weight > 0);
  if (threshold === undefined && !start && members.size + kept.length > 1) {
    throw invalidDraft(`${level} is a new permission with several signers, so it needs a threshold.`);
  }
  return {
    threshold: parseWhole('threshold', String(threshold ?? start?.threshold ?? 1), 1, MAX_THRESHOLD),
    keys: [...members].filter(([name]) => !isLevel(name)).map(([key, weight]) => ({ key, weight })),
    accounts: [...members]
      .filter(([name]) => isLevel(name))
      .map(([name, weight]) => ({ level: name, weight })),
    waits: kept.map(([seconds, weight]) => ({ seconds, weight })),
  };
}

export async function checkAuthority(
  { view, earlier }: DraftContext,
  { threshold, keys, accounts, waits }: Authority,
): Promise<void> {
  const total = totalWeight([...keys, ...accounts, ...waits]);
  if (total < threshold) {
    throw invalidDraft(
      `The weights add up to only ${total}, so they can never meet the threshold of ${threshold}.`,
      ['Lower the threshold, or add more weight.'],
    );
  }
  const { maxTransactionDelay: longest, assumed } = await view.limits();
  if (waits.some(({ seconds }) => seconds === 0 || (seconds > longest && !assumed))) {
    throw invalidDraft(`A wait must be from 1s to ${formatDuration(longest)}.`);
  }
  await Promise.all(
    accounts.map(async ({ level }) => {
      const { actor, permission } = splitLevel(level);
      const { permissions } = await earlier.account(actor);
      if (!isCodeLevel(level) && !permissions.has(permission)) {
        throw invalidDraft(`The permission ${level} does not exist.`);
      }
    }),
  );
}

/**
 * `text` follows "has" in a sentence. `alone` lists the signers and waits that meet the threshold without the
 * others.
 */
export function describeAuthority({ threshold, keys, accounts, waits }: Authority): {
  text: string;
  alone: string[];
} {
  const members = [
    ...keys.map(({ key, weight }) => ({ name: `the key ${key}`, weight })),
    ...accounts.map(({ level, weight }) => ({ name: level, weight })),
    ...waits.map(({ seconds, weight }) => ({ name: `a wait of ${formatDuration(seconds)}`, weight })),
  ];
  return {
    text: `a threshold of ${threshold} and these weights: ${members
      .map(({ name, weight }) => `${name} (${weight})`)
      .sort()
      .join(', ')}`,
    alone:
      members.length > 1 ? members.filter(({ weight }) => weight >= threshold).map(({ name }) => name) : [],
  };
}

export function setAuthority(
  level: string,
  parent: string,
  { threshold, keys, accounts, waits }: Authority,
  signer: string,
): Action {
  const auth = {
    ...authority(
      threshold,
      Object.fromEntries(accounts.map((each) => [each.level, each.weight])),
      waits.map(({ seconds, weight }) => [seconds, weight]),
    ),
    keys: keys.map(({ key, weight }) => ({ key: parsePublicKey(key), weight })),
  };
  const { data } = updateAuth(level, auth, { parent });
  return rawAction(SYSTEM, 'updateauth', signer, withMembersSorted('updateauth', data));
}

/** A permission below `active` is changed with its parent's authority, so its own signers do not have to approve. */
export async function draftMembers(context: DraftContext, request: MembersRequest): Promise<DraftResult> {
  const { earlier } = context;
  const level = parseLevel(request.level);
  const { actor, permission } = splitLevel(level);
  if (permission.startsWith('eosio.')) {
    throw invalidDraft('Permission names that begin with "eosio." are reserved. Choose a different name.');
  }
  await earlier.authorizer(actor);
  const current = (await earlier.account(actor)).permissions.get(permission);
  const after = editAuthority(current?.authority, { ...request, level });
  await checkAuthority(context, after);
  const [was, is] = [current && describeAuthority(current.authority), describeAuthority(after)];
  if (was?.text === is.text) {
    throw invalidDraft(`There is nothing to change. ${level} already has ${is.text}.`);
  }

  const parent = current?.parent ?? 'active';
  const signer = ['owner', 'active'].includes(permission) ? level : `${actor}@${parent}`;
  const subject = earlier.changesPermission(level) ? `After the earlier steps, ${level}` : `${level} now`;
  const risk = lockWarning(level, current?.authority ?? null, after);
  const messages = [
    note(
      was ? `${subject} has ${was.text}.` : `${level} is a new permission. Its parent is ${actor}@${parent}.`,
    ),
    note(`After this change, ${level} would have ${is.text}.`),
    ...(is.alone.length > 0
      ? [
          warning(
            `The threshold could be met by ${is.alone.length > 1 ? 'any one of ' : ''}${listed(is.alone, Infinity)} alone. Check the weights and the threshold.`,
          ),
        ]
      : []),
    ...(risk ? [warning(risk)] : []),
  ];
  return { actions: [setAuthority(level, parent, after, signer)], messages };
}
