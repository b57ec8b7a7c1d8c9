// Types and helpers that all kinds of draft use.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { differences } from '../../antelope/authority/differences.js';
import { changeOf } from '../../antelope/authority/changes.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { findAuthorizationProblem } from '../../antelope/authority/declared-permissions.js';
import { badInput } from '../../antelope/errors.js';
import type { InputError } from '../../antelope/errors.js';
import { parseLevel } from '../../antelope/names.js';
import { listed } from '../../antelope/text.js';
import { unwrapped } from '../../antelope/wrappers.js';
import type { Fact } from '../../chain/cross-check.js';
import type { Endpoint } from '../../chain/endpoint.js';
import type { MsigContext } from '../../msig/context.js';
import type { EarlierActions } from '../earlier.js';
import { warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';

/** The chain to draft for, and the actions that come earlier in the same proposal. */
export interface DraftContext extends MsigContext {
  earlier: EarlierActions;
  history?: Endpoint;
}

export interface DraftResult {
  actions: Action[];
  messages: DraftMessage[];
  /** What a second node must confirm, besides the permissions, ABIs and balances that were read. */
  facts?: Fact[];
  /** For a copy of a proposal: the original's description, and its delay in seconds. */
  original?: { description: string; delay_sec: number };
  /** For a copy of a proposal: the `messages` that are about the original. They stay true if the copy is edited. */
  originalMessages?: DraftMessage[];
}

export function invalidDraft(message: string, advice?: string[]): InputError {
  return badInput('invalid_draft', message, advice);
}

/** Builds the action with the given permission. For a bare account name, tries `active` and then `owner`. */
export async function signedBy(
  earlier: EarlierActions,
  signer: string,
  build: (level: Level) => Action,
): Promise<Action> {
  const { actor } = splitLevel(parseLevel(signer));
  const directory = new Map([[actor, await earlier.authorizer(actor)]]);
  const tried = (signer.includes('@') ? [parseLevel(signer)] : [`${actor}@active`, `${actor}@owner`]).map(
    build,
  );
  const action = tried.find((each) => !findAuthorizationProblem(directory, each));
  if (action) return action;
  throw invalidDraft(
    `This action could never run, because ${findAuthorizationProblem(directory, tried[0] as Action)?.message}.`,
  );
}

/** An `updateauth` replaces a whole permission, so an old `updateauth` also undoes every change made since. */
export async function permissionWarnings(
  { earlier }: DraftContext,
  actions: readonly Action[],
): Promise<DraftMessage[]> {
  const changes = unwrapped(actions).flatMap((action) => changeOf(action) ?? []);
  const last = new Map(
    changes.flatMap((change) =>
      change.kind === 'permission' ? [[change.level, change.authority] as const] : [],
    ),
  );
  const warnings = [...last].map(async ([level, after]) => {
    const { actor, permission } = splitLevel(level);
    const isCreated = changes.some(({ kind, account }) => kind === 'account' && account === actor);
    const before = isCreated
      ? undefined
      : (await earlier.account(actor)).permissions.get(permission)?.authority;
    const found = before && after ? differences(before, after) : [];
    return found.length > 0
      ? warning(
          `This draft overwrites the whole permission ${level}. It would ${listed(found)}. Check that you want each of these changes.`,
        )
      : [];
  });
  return (await Promise.all(warnings)).flat();
}

export const packedSize = (actions: readonly Action[]): number =>
  actions.reduce((sum, object) => sum + Serializer.encode({ object }).length, 0);
