// From a few words to a file of actions.
import type { Action } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';
import { badInput } from '../antelope/errors.js';
import { parseLevel } from '../antelope/names.js';
import { formatTime } from '../antelope/time.js';
import { crossCheck, requireAgreement } from '../chain/cross-check.js';
import type { NodeLink } from '../chain/view.js';
import { factsOf } from '../review/cross-check.js';
import { neverRuns, signedBy } from './kinds/common.js';
import type { Drafted } from './kinds/common.js';
import { draftContract } from './kinds/contract.js';
import type { ContractRequest } from './kinds/contract.js';
import { draftLink } from './kinds/link.js';
import type { LinkRequest } from './kinds/link.js';
import { draftMembers } from './kinds/members.js';
import type { MembersRequest } from './kinds/members.js';
import { draftTransfer } from './kinds/payments.js';
import type { Order } from './kinds/payments.js';
import { draftPayroll } from './kinds/payroll.js';
import type { PayrollRequest } from './payroll/row.js';
import { writeActionsFile } from './write-file.js';
import { parseProposalId } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import { approversOf } from '../msig/approvers.js';
import { hashOf } from '../msig/rows.js';
import { whoCanApprove } from '../msig/shortfall.js';
import { standingOf } from '../msig/standing.js';
import { notFoundAdvice, Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import { approval, ignoredHashWords } from '../msig/votes.js';

export type DraftRequest =
  | ({ kind: 'transfer' } & Omit<Order, 'memo'> & { memo?: string })
  | ({ kind: 'payroll' } & PayrollRequest)
  | ({ kind: 'members' } & MembersRequest)
  | ({ kind: 'link' } & LinkRequest)
  | ({ kind: 'contract' } & ContractRequest)
  | ({ kind: 'approval'; level: string } & ProposalId);

export interface Draft {
  actions: Action[];
  /** The same, as the text of a file of actions. */
  file: string;
  notes: string[];
}

async function draftApproval(target: Target, id: ProposalId, level: Level): Promise<Drafted> {
  const store = await Store.openAt(target, id);
  const proposal = await store.find(id);
  const title = `${id.proposer}'s ${id.proposal_name}`;
  if (!proposal) {
    throw neverRuns(`The proposal ${title} does not exist.`, notFoundAdvice(id.proposer, target));
  }
  const standing = await standingOf(store, proposal);
  const { state, defect, counting } = standing;
  if (state === 'expired' || defect) {
    throw neverRuns(`${title} can no longer run. ${defect ?? 'It has expired.'}`);
  }
  const { able, unable } = approversOf(standing);
  if (!able.includes(level)) {
    const hasApproved = counting.some((each) => each.level === level);
    throw neverRuns(
      unable.get(level) ??
        (hasApproved ? `${level} has approved ${title} already.` : `${title} does not ask for ${level}.`),
      [whoCanApprove(standing)],
    );
  }
  const hash = hashOf(proposal);
  const actions = await approval(store, id, level, hash);
  for (const action of actions) await signedBy(target.view, level, () => action);
  const deadline = `must run before ${formatTime(proposal.expiration)}.`;
  const notes = store.checksHash
    ? [`It approves ${title} only with the hash ${hash}, and ${deadline}`]
    : [`It approves ${title}, and ${deadline}`, `Warning: ${ignoredHashWords(store)}`];
  return { actions, notes, facts: factsOf({ store, id }) };
}

function draftKind(target: Target, request: DraftRequest): Promise<Drafted> {
  const { view } = target;
  switch (request.kind) {
    case 'transfer':
      return draftTransfer(target, { ...request, memo: request.memo ?? '' });
    case 'payroll':
      return draftPayroll(target, request);
    case 'members':
      return draftMembers(view, request);
    case 'link':
      return draftLink(view, request);
    case 'contract':
      return draftContract(view, request);
    case 'approval':
      return draftApproval(target, parseProposalId(request), parseLevel(request.level));
    default:
      throw badInput('invalid_value', 'There is no such kind of draft.');
  }
}

/** @param second A node that must agree with all that the draft rests on. */
export async function draft(target: Target, request: DraftRequest, second?: NodeLink): Promise<Draft> {
  const { view } = target;
  // A node that is down or of another chain must not pass for one that lacks a token.
  await view.info();
  const { actions, notes, facts } = await draftKind(target, request);
  const file = await writeActionsFile(actions, view.schema);
  requireAgreement(second && (await crossCheck(view, second, facts)));
  return { actions, notes, file };
}
