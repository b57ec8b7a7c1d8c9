// A node refuses a whole transaction and does not say which action failed. A proposed action can also fail with the
// same message as the multisig contract. So we blame an action only if the tables show that the contract would
// refuse it.
import type { Action } from '@wharfkit/antelope';
import { levelOf } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { isPayingAction } from '../chain/transaction.js';
import { approvedHash, proposalNamedIn, votingLevel } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import { openLevels } from '../msig/approvers.js';
import { hashOf } from '../msig/rows.js';
import { proposalStatusOf } from '../msig/status.js';
import { Store } from '../msig/store.js';
import type { MsigContext } from '../msig/context.js';

export interface Culprit {
  action: Action;
  /** For an `exec`: the permissions that approve its proposal earlier in the same transaction. */
  approvers: Level[];
}

/** The last authorization, because a payer is listed before the signer. */
export const signerOf = ({ authorization }: Action): Level => authorization.map(levelOf).at(-1) ?? '';

const isVote = ({ name }: Action): boolean => name.equals('approve') || name.equals('unapprove');

const isOnSameProposal = (a: Action, b: Action): boolean =>
  JSON.stringify(proposalNamedIn(a)) === JSON.stringify(proposalNamedIn(b));

/** The approvers. Undefined if an action does anything else, repeats an approval or has the wrong signer. */
function approversIn(votes: readonly Action[]): Level[] | undefined {
  const approvers = votes.filter(({ name }) => name.equals('approve')).map(signerOf);
  // An `unapprove` may precede an `approve`, because a stock eosio.msig needs an invalidated approval withdrawn first.
  const leadsToApproval = (vote: Action, i: number) =>
    isVote(vote) &&
    votingLevel(vote) === signerOf(vote) &&
    votes.slice(i).some((later) => later.name.equals('approve') && signerOf(later) === signerOf(vote));
  return votes.every(leadsToApproval) && new Set(approvers).size === approvers.length ? approvers : undefined;
}

/** Whether the contract would refuse the action with this message, judging by its tables as they are now. */
export async function wouldRefuseWith(
  message: string,
  action: Action,
  context: MsigContext,
): Promise<boolean> {
  const id = proposalNamedIn(action) as ProposalId;
  const store = await Store.openAt(context, id);
  const proposal = await store.find(id);
  if (!proposal) return message === 'proposal not found';
  const status = await proposalStatusOf(store, proposal);
  const { state } = status;
  const [name, signer, hash] = [String(action.name), signerOf(action), hashOf(proposal)];
  switch (message) {
    case 'hash mismatch':
      return name === 'approve' && (approvedHash(action) ?? hash) !== hash;
    case 'transaction expired':
      return state === 'expired' && (name === 'approve' || name === 'exec');
    case 'approval is not on the list of requested approvals':
      return name === 'approve' && !openLevels(status).includes(signer);
    case 'no approval previously granted':
      return name === 'unapprove' && !proposal.approvals.provided.some(({ level }) => level === signer);
    case 'transaction authorization failed':
      return name === 'exec' && state === 'pending';
    case 'too early to execute':
      return name === 'exec' && state === 'waiting';
    case 'cannot cancel until expiration':
      return name === 'cancel' && state !== 'expired' && !signer.startsWith(`${id.proposer}@`);
    default:
      return false;
  }
}

/** The multisig action that was refused. Undefined if a different action was refused, or if we cannot tell. */
export async function culpritOf(
  message: string,
  listed: readonly Action[],
  context: MsigContext,
): Promise<Culprit | undefined> {
  const actions = listed.filter((action) => !isPayingAction(action));
  const own = actions.filter((action) => action.account.equals(context.contract) && proposalNamedIn(action));
  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last) return undefined;
  const isOnOneProposal =
    own.length === actions.length && own.every((action) => isOnSameProposal(action, first));
  if (isOnOneProposal && (own.length === 1 || (first.name.equals('propose') && own.slice(1).every(isVote)))) {
    return { action: first, approvers: [] };
  }

  for (const [i, action] of own.entries()) {
    // The tables do not show what an earlier action would have done to the proposal, so they cannot prove a fault
    // in a later one. A vote that follows only other votes is still checked.
    const isAffected = own
      .slice(0, i)
      .some((earlier) => isOnSameProposal(earlier, action) && !(isVote(earlier) && isVote(action)));
    if (!isAffected && !action.name.equals('propose') && (await wouldRefuseWith(message, action, context))) {
      return { action, approvers: [] };
    }
  }
  const approvers = isOnOneProposal && last.name.equals('exec') ? approversIn(own.slice(0, -1)) : undefined;
  return approvers && { action: last, approvers };
}
