import { systemAction } from '../../antelope/abi/system.js';
import { linkKey, splitLevel } from '../../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../../antelope/authority/relevance.js';
import { badInput } from '../../antelope/errors.js';
import { parseLevel, parseName } from '../../antelope/names.js';
import { excerpt } from '../../antelope/text.js';
import type { ChainView } from '../../chain/view.js';
import { existing } from '../../chain/directory.js';
import { neverRuns, signedBy } from './common.js';
import type { Drafted } from './common.js';

export interface LinkRequest {
  level: string;
  /** Each `CONTRACT` or `CONTRACT::ACTION`. */
  targets: readonly string[];
  remove?: boolean;
}

function parseTarget(text: string): { code: string; type: string } {
  const [code = '', type, ...rest] = text.split('::');
  if (rest.length > 0) {
    throw badInput('invalid_name', `${excerpt(text)} is not of the form CONTRACT::ACTION.`);
  }
  return { code: parseName(code), type: type === undefined ? '' : parseName(type) };
}

export async function draftLink(
  view: ChainView,
  { level: given, targets, remove }: LinkRequest,
): Promise<Drafted> {
  const level = parseLevel(given);
  const { actor: account, permission } = splitLevel(level);
  const wanted = new Map(
    targets.map(parseTarget).map((target) => [linkKey(target.code, target.type), target]),
  );
  const { permissions, links } = await existing(view, account);
  if (permission !== ANY_PERMISSION && !permissions.has(permission)) {
    throw neverRuns(`The permission ${level} does not exist.`, ['Create it first.']);
  }
  const drafted: Drafted = { actions: [], notes: [] };
  for (const [key, { code, type }] of wanted) {
    const [linked, title] = [links.get(key), type ? key : `every action of ${code}`];
    if (remove && linked !== permission) throw neverRuns(`${level} has no link to ${title}.`);
    if (!remove && linked === permission) {
      drafted.notes.push(`${level} can sign ${title} already.`);
      continue;
    }
    await existing(view, code);
    const data = { account, code, type, requirement: permission };
    drafted.actions.push(
      await signedBy(view, account, (signer) =>
        systemAction(remove ? 'unlinkauth' : 'linkauth', splitLevel(signer), data),
      ),
    );
    drafted.notes.push(`${level} would ${remove ? 'no longer be linked to' : 'be able to sign'} ${title}.`);
    if (!remove && linked) drafted.notes.push(`Warning: that takes it from ${account}@${linked}.`);
    if (type && !(await view.schema(code))?.actionType(type)) {
      drafted.notes.push(`Warning: the ABI of ${code} has no action ${type}.`);
    }
  }
  if (drafted.actions.length === 0) throw neverRuns('There is nothing to change.', drafted.notes);
  return drafted;
}
