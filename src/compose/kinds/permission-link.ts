// Drafts `linkauth` and `unlinkauth` actions.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM, systemAction } from '../../antelope/abi/system.js';
import { linkKey, splitLevel } from '../../antelope/authority/permissions.js';
import type { AccountPermissions, Directory, Level } from '../../antelope/authority/permissions.js';
import {
  ANY_PERMISSION,
  findAuthorizationProblem,
  linkedPermission,
  UNLINKABLE,
} from '../../antelope/authority/declared-permissions.js';
import { rawAction } from '../../antelope/builders.js';
import { badInput } from '../../antelope/errors.js';
import { parseLevel, parseName } from '../../antelope/names.js';
import { excerpt, listed } from '../../antelope/text.js';
import { asNotes, note, warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { invalidDraft, signedBy } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

export interface PermissionLinkRequest {
  /** The permission to link, as `account@permission`. */
  level: string;
  /** What to link the permission to. Each is `CONTRACT` or `CONTRACT::ACTION`. */
  targets: readonly string[];
  /** Removes the links instead of adding them. */
  remove?: boolean;
}

/** What a permission is linked to. An empty `type` means the whole contract. */
interface LinkScope {
  code: string;
  type: string;
}

function parseScope(text: string): LinkScope {
  const [code = '', type, ...rest] = text.split('::');
  if (rest.length > 0) {
    throw badInput('invalid_name', `${excerpt(text)} is not of the form CONTRACT::ACTION.`);
  }
  return { code: parseName(code), type: type === undefined ? '' : parseName(type) };
}

/** A copy of one account's permissions and links. Change `links` to find out who could sign afterwards. */
class Links {
  readonly permissions: AccountPermissions['permissions'];
  readonly links: Map<string, string>;
  private readonly directory: Directory;

  constructor(
    private readonly account: string,
    { permissions, links }: AccountPermissions,
  ) {
    this.permissions = permissions;
    this.links = new Map(links);
    this.directory = new Map([[account, { permissions, links: this.links }]]);
  }

  /** The lowest permission that may sign the action. An empty `type` means the actions without their own link. */
  private lowest(code: string, type: string): string {
    return linkedPermission(this.directory, this.account, code, type) ?? 'active';
  }

  maySign(permission: string, code: string, type: string): boolean {
    if (permission === ANY_PERMISSION) return this.lowest(code, type) === ANY_PERMISSION;
    return !findAuthorizationProblem(this.directory, rawAction(code, type, `${this.account}@${permission}`));
  }

  /** The contract's actions that the permission cannot sign even when it is linked to the whole contract. */
  exceptions(permission: string, code: string): string[] {
    const prefix = linkKey(code, '');
    const types = [...this.links.keys()]
      .filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length));
    return [
      ...types
        .filter((type) => type && !this.maySign(permission, code, type))
        .map((type) => `${type} (linked to ${this.account}@${this.lowest(code, type)})`),
      ...(code === SYSTEM ? UNLINKABLE : []),
    ];
  }
}

function titleOf({ code, type }: LinkScope, exceptions: string[] = []): string {
  if (type) return linkKey(code, type);
  return exceptions.length > 0
    ? `the actions of ${code}, except ${listed(exceptions, Infinity)}`
    : `every action of ${code}`;
}

/** Says what the permission can sign after the draft has run, and which other permissions can no longer sign it. */
function changeMessages(level: Level, scope: LinkScope, before: Links, after: Links): DraftMessage[] {
  const { actor, permission } = splitLevel(level);
  const { code, type } = scope;
  const key = linkKey(code, type);
  const title = titleOf(scope, after.exceptions(permission, code));
  if (before.links.get(key) === after.links.get(key)) {
    return [note(`${level} already has this permission link, and can sign ${title}.`)];
  }
  const messages = after.links.has(key)
    ? [note(`${level} would be able to sign ${title}.`)]
    : [
        note(`${level} would no longer be linked to ${type ? key : `the contract ${code}`}.`),
        ...(after.maySign(permission, code, type) ? [note(`${level} could still sign ${title}.`)] : []),
      ];
  const losers = [...before.permissions.keys()]
    .filter((name) => before.maySign(name, code, type) && !after.maySign(name, code, type))
    .filter((name) => name !== permission)
    .map((name) => `${actor}@${name}`);
  if (losers.length > 0) {
    const lost = type ? key : `the actions of ${code} that have no link of their own`;
    messages.push(
      warning(`${listed(losers)} would no longer be able to sign ${lost}. Check that nobody relies on that.`),
    );
  }
  return messages;
}

export async function draftPermissionLink(
  { earlier }: DraftContext,
  { level: given, targets, remove }: PermissionLinkRequest,
): Promise<DraftResult> {
  const level = parseLevel(given);
  const { actor: account, permission } = splitLevel(level);
  const wanted = new Map(targets.map(parseScope).map((scope) => [linkKey(scope.code, scope.type), scope]));
  const current = await earlier.account(account);
  if (permission !== ANY_PERMISSION && !current.permissions.has(permission)) {
    throw invalidDraft(`The permission ${level} does not exist.`, [
      'Create the permission before you link it.',
    ]);
  }
  const [before, after] = [new Links(account, current), new Links(account, current)];
  const actions: Action[] = [];
  const unknown: DraftMessage[] = [];
  for (const [key, { code, type }] of wanted) {
    const isLinked = before.links.get(key) === permission;
    if (remove && !isLinked) {
      throw invalidDraft(
        `${level} is not linked to ${type ? key : `the contract ${code}`}, so there is no link to remove.`,
      );
    }
    if (!remove && isLinked) continue;
    await earlier.account(code);
    const data = { account, code, type, requirement: permission };
    actions.push(
      await signedBy(earlier, account, (signer) =>
        systemAction(remove ? 'unlinkauth' : 'linkauth', splitLevel(signer), data),
      ),
    );
    if (remove) after.links.delete(key);
    else after.links.set(key, permission);
    if (type && !(await earlier.schema(code))?.actionType(type)) {
      unknown.push(warning(`The ABI of ${code} has no action ${type}. Check the action's name.`));
    }
  }
  const messages = [
    ...[...wanted.values()].flatMap((scope) => changeMessages(level, scope, before, after)),
    ...unknown,
  ];
  if (actions.length === 0) throw invalidDraft('There is nothing to change.', asNotes(messages));
  return { actions, messages };
}
