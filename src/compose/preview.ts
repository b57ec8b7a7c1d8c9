// The review of actions that are not on the chain yet.
import type { Action } from '@wharfkit/antelope';
import { badInput } from '../antelope/errors.js';
import { readActionSource } from './source.js';
import type { ActionSource } from './source.js';
import { proposalNamedIn } from '../msig/actions.js';
import { buildProposal } from './prepare.js';
import type { BuiltProposal, ProposalRequest } from './prepare.js';
import type { Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import { examine, newInquiry } from '../review/examine.js';
import type { Examination } from '../review/types.js';

export interface PreparedProposal extends BuiltProposal, Examination {}

export async function prepareProposal(store: Store, request: ProposalRequest): Promise<PreparedProposal> {
  const built = await buildProposal(store, request);
  const scope = { inquiry: newInquiry(), id: proposalNamedIn(built.action) };
  const { obstacles, doubts, ...examination } = await examine(store, built.transaction.actions, scope);
  const { outcome, reason = '' } = examination.dry_run;
  const failure =
    outcome === 'fails' && !obstacles.includes(reason) ? [`The actions would fail now: ${reason}`] : [];
  return { ...built, ...examination, warnings: [...built.warnings, ...obstacles, ...doubts, ...failure] };
}

/** Actions to be signed and sent with no proposal, and their review. */
export interface PreparedSend extends Examination {
  /** Pass these to `send`. */
  signable: Action[];
  notes: string[];
}

export async function prepareSend(target: Target, source: ActionSource): Promise<PreparedSend> {
  const { actions: signable, notes, delay } = await readActionSource(target.view, source);
  if (signable.length === 0) throw badInput('invalid_proposal', 'There are no actions to send.');
  if (delay) throw badInput('not_supported', 'The file has a delay, which only a proposal can keep.');
  const { summary, actions, effects, findings, dry_run } = await examine(target, signable, {
    inquiry: newInquiry(),
  });
  return { signable, notes, summary, actions, effects, findings, dry_run };
}
