// Drafts a multisig account's approval of another proposal.
import { at, refused } from '../../antelope/errors.js';
import { parseHex, parseLevel } from '../../antelope/names.js';
import { formatTime } from '../../antelope/time.js';
import { parseProposalId } from '../../msig/actions.js';
import type { ProposalId } from '../../msig/actions.js';
import { approversOf } from '../../msig/approvers.js';
import { hashOf } from '../../msig/rows.js';
import { whoCanApprove } from '../../msig/explain-approvals.js';
import { proposalStatusOf } from '../../msig/status.js';
import { notFoundAdvice, Store } from '../../msig/store.js';
import { approvalActions, ignoredHashWords } from '../../msig/votes.js';
import { proposalFacts } from '../../review/cross-check.js';
import { note, warning } from '../messages.js';
import { invalidDraft, signedBy } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

export interface ApprovalRequest extends ProposalId {
  /** The permission that approves, as `account@permission`. */
  level: string;
  /** If given, the draft is refused unless the proposal has this hash. */
  hash?: string;
}

export async function draftApproval(context: DraftContext, request: ApprovalRequest): Promise<DraftResult> {
  const [id, level] = [parseProposalId(request), parseLevel(request.level)];
  const { hash: given } = request;
  const expected = given === undefined ? undefined : at('hash', () => parseHex(given, 32).hexString);
  const store = await Store.openAt(context, id);
  const proposal = await store.find(id);
  const title = `${id.proposer}'s ${id.proposal_name}`;
  if (!proposal) {
    throw invalidDraft(`The proposal ${title} does not exist.`, notFoundAdvice(id.proposer, context));
  }
  const hash = hashOf(proposal);
  if (expected !== undefined && hash !== expected) {
    throw refused('hash_mismatch', `${title} has been replaced by a different proposal with the same name.`, [
      `Its hash was ${expected}, and is now ${hash}. Review the new proposal before you approve it.`,
    ]);
  }
  const status = await proposalStatusOf(store, proposal);
  const { state, defect, counting } = status;
  if (state === 'expired' || defect) {
    throw invalidDraft(`${title} can no longer be executed. ${defect ?? 'It has expired.'}`);
  }
  const { able, unable } = approversOf(status);
  if (!able.includes(level)) {
    const hasApproved = counting.some((each) => each.level === level);
    throw invalidDraft(
      unable.get(level) ??
        (hasApproved
          ? `${level} has already approved ${title}.`
          : `${title} does not request approval from ${level}.`),
      [whoCanApprove(status)],
    );
  }
  const actions = await approvalActions(store, id, level, hash);
  for (const action of actions) await signedBy(context.earlier, level, () => action);
  const deadline = `The approval must be executed before ${formatTime(proposal.expiration)}, when that proposal expires.`;
  const messages = store.checksHash
    ? [note(`This draft approves ${title}, and is valid only for the hash ${hash}. ${deadline}`)]
    : [note(`This draft approves ${title}. ${deadline}`), warning(ignoredHashWords(store))];
  return { actions, messages, facts: proposalFacts({ store, id }) };
}
