import type { Authority } from '../../antelope/authority/permissions.js';
import { isFields } from '../../antelope/codec/json.js';
import { count, listed, quote } from '../../antelope/text.js';
import { formatDuration } from '../../antelope/time.js';
import { titleOf } from '../../msig/actions.js';
import type { AbiChange, NamedProposal, ReviewedAction } from '../types.js';
import { dataLines, showHex, withoutPaths } from './data-lines.js';
import { indented, line } from './lines.js';
import type { Line } from './lines.js';

// The short review shows this many names in a list, and this many of a contract's own inline actions.
const FEW = 6;

export const NOT_SEEN_TO_RUN =
  "This action's data contains the following actions, which the review did not see run:";

export function authorityLines(label: string, authority: Authority | null, full = true): Line[] {
  if (!authority) return [line(`${label} does not exist`)];
  const members = [
    ...authority.keys.map(({ weight, key }) => `+${weight} ${key}`),
    ...authority.accounts.map(({ weight, level }) => `+${weight} ${level}`),
    ...authority.waits.map(({ weight, seconds }) => `+${weight} a wait of ${formatDuration(seconds)}`),
  ];
  const heading = `${label} threshold ${authority.threshold}`;
  if (!full && members.length > FEW) return [line(heading), line(members.join(', '), 1)];
  return [line(heading), ...members.map((member) => line(member, 1))];
}

function buildLines(subject: string, build: string | null | undefined): Line[] {
  if (build === undefined) return [];
  return [
    build === null
      ? line(`${subject} does not match your build.`, 0, 'bad')
      : line(`${subject} matches your build, ${quote(build)}.`, 0, 'good'),
  ];
}

type Part<K extends keyof ReviewedAction> = NonNullable<ReviewedAction[K]>;

function codeLines(
  { size, sha256 }: Part<'code'>,
  { account, code_hash: before, unread, build }: Part<'deployment'>,
): Line[] {
  return [
    line(`code: ${count(size, 'byte')} for ${account}, SHA-256 ${sha256}`),
    line(`current code: ${before ? `SHA-256 ${before}` : unread ? 'not read' : 'none'}`),
    ...buildLines('The new code', build),
  ];
}

/** A stranger can choose the names in an ABI, so an unusual name is quoted. */
const plain = (text: string): string => (/^[\w.?$[\] |]+$/.test(text) ? text : quote(text));

function abiLines(
  { size, changes }: Part<'abi'>,
  { account, build }: Part<'deployment'>,
  full: boolean,
): Line[] {
  const verdict = !changes
    ? ', which cannot be decoded as an ABI'
    : changes.length === 0
      ? ', with the same actions, tables and fields'
      : '';
  const groups = { added: [] as AbiChange[], removed: [] as AbiChange[], changed: [] as AbiChange[] };
  for (const change of changes ?? []) {
    groups[change.before === null ? 'added' : change.after === null ? 'removed' : 'changed'].push(change);
  }
  const lines = Object.entries(groups).flatMap(([verb, group]) => {
    const kinds = [...new Set(group.map(({ kind }) => kind))].map((kind) => {
      const names = group
        .filter((change) => change.kind === kind)
        .map(
          ({ name, before, after }) =>
            plain(name) + (before !== null && after !== null ? ` (${plain(before)} -> ${plain(after)})` : ''),
        );
      return `${kind}${names.length > 1 ? 's' : ''} ${listed(names, full ? Infinity : kind === 'field' || kind === 'type' ? 3 : FEW)}`;
    });
    return full
      ? kinds.map((kind) => line(`${verb}: ${kind}`))
      : kinds.length > 0
        ? [line(`${verb}: ${kinds.join('; ')}`)]
        : [];
  });
  return [
    line(`ABI: ${count(size, 'byte')} for ${account}${verdict}`),
    ...lines,
    ...buildLines('The new ABI', build),
  ];
}

/** @param isRun True if the proposal's actions are printed next as inline actions, so they are not repeated here. */
function namedProposalLines(target: NamedProposal, place: string, full: boolean, isRun: boolean): Line[] {
  const { hash, bound_to: boundTo, actions = [], unshown } = target;
  const binding =
    boundTo === null
      ? 'Its hash is not checked'
      : boundTo === hash
        ? 'Its hash matches'
        : 'Its hash does not match';
  const text = `The proposal ${titleOf(target)} ${unshown ? `cannot be shown, because ${unshown}` : `now contains the actions below. ${binding}`}.`;
  return [
    line(text, 0, boundTo !== null && boundTo === hash ? 'good' : 'bad'),
    ...actionLines(isRun ? [] : actions, full, place),
  ];
}

/** Shows a system action in a more readable form than its data. Undefined if the action has no such form. */
function detailLines(
  { code, abi, deployment, permission, created, parameters, feature }: ReviewedAction,
  full: boolean,
): Line[] | undefined {
  if (code && deployment) return codeLines(code, deployment);
  if (abi && deployment) return abiLines(abi, deployment, full);
  if (permission) {
    return [
      ...authorityLines(`${permission.level} before:`, permission.before, full),
      ...authorityLines(`${permission.level} after:`, permission.after, full),
    ];
  }
  if (created) {
    return (['owner', 'active'] as const).flatMap((name) =>
      authorityLines(`${created.account}@${name}:`, created[name], full),
    );
  }
  if (feature) return [line(`feature: ${feature}`)];
  if (parameters?.length === 0) return [line('No parameter changes.')];
  return parameters?.map(({ name, before, after }) =>
    line(`${plain(name)}: ${plain(before ?? 'unknown')} -> ${plain(after)}`),
  );
}

/** The paths of the fields that `detailLines` or the nested actions already show. */
function coveredPaths(
  { data, code, abi, permission, created, parameters, opened = [] }: ReviewedAction,
  full: boolean,
): string[][] {
  if (full) return opened;
  const isPlainCode = isFields(data) && data.vmtype === 0 && data.vmversion === 0;
  if (abi || parameters || (code && isPlainCode)) return [[]];
  if (code) return [['code']];
  return created ? [['owner'], ['active']] : permission ? [['auth']] : opened;
}

/** Shows the action's hex, or the part of its data that no other line shows. */
export function remainingDataLines(action: ReviewedAction, full = false): Line[] {
  const { data, hex = '', transfer } = action;
  if (data === undefined) return [line(`hex: ${showHex(hex, full)}`, 0, 'warning')];
  const isPlainTransfer = transfer && isFields(data) && String(Object.keys(data)) === 'from,to,quantity,memo';
  const rest = isPlainTransfer ? undefined : withoutPaths(data, coveredPaths(action, full));
  return rest === undefined ? [] : dataLines(rest, full);
}

function transferWords({ quantity, from, to, memo }: Part<'transfer'>): string {
  return `${quantity} from ${from} to ${to}${memo ? `, memo ${quote(memo)}` : ''}`;
}

function linesOf(action: ReviewedAction, mark: string, place: string, full: boolean): Line[] {
  const { transfer, target, actions = [], inline = [] } = action;
  const shown = full ? inline : inline.filter((each, i) => i < FEW || !each.senders_own || each.inline);
  const body = [
    ...remainingDataLines(action, full),
    ...(detailLines(action, full) ?? []),
    ...(action.only_held ? [line(NOT_SEEN_TO_RUN, 0, 'warning')] : []),
    ...actionLines(actions, full, place),
    ...(target ? namedProposalLines(target, place, full, action.name === 'exec' && inline.length > 0) : []),
    ...shown.flatMap((each) => linesOf(each, `${each.sender} sends`, place, full)),
    ...(shown.length < inline.length
      ? [line(`and ${count(inline.length - shown.length, 'more inline action')}`)]
      : []),
  ];
  const title = `${mark} ${action.account}::${action.name} by ${action.authorization.join(', ') || 'nobody'}`;
  return [
    line(transfer ? `${title}: ${transferWords(transfer)}` : title, 0, action.sender ? undefined : 'heading'),
    ...indented(body, 2),
  ];
}

export function actionLines(actions: readonly ReviewedAction[], full: boolean, outer = ''): Line[] {
  return actions.flatMap((action, i) => linesOf(action, `${outer}${i + 1}.`, `${outer}${i + 1}.`, full));
}
