// The review of a proposal that is not on the chain yet.
import { proposalNamedIn } from '../proposals/msig-actions.js';
import { buildProposal } from '../proposals/prepare.js';
import type { BuiltProposal, ProposalRequest } from '../proposals/prepare.js';
import type { Store } from '../proposals/store.js';
import { examine, newInquiry } from './examine.js';
import type { Examination } from './types.js';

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
