// One multisig's approval of another proposal.
import { at, refused } from '../../antelope/errors.js';
import { parseHex, parseLevel } from '../../antelope/names.js';
import { formatTime } from '../../antelope/time.js';
import { parseProposalId } from '../../msig/actions.js';
import type { ProposalId } from '../../msig/actions.js';
import { approversOf } from '../../msig/approvers.js';
import { hashOf } from '../../msig/rows.js';
import { whoCanApprove } from '../../msig/shortfall.js';
import { standingOf } from '../../msig/standing.js';
import { notFoundAdvice, Store } from '../../msig/store.js';
import { approval, ignoredHashWords } from '../../msig/votes.js';
import { factsOf } from '../../review/cross-check.js';
import { note, warning } from '../messages.js';
import { neverRuns, signedBy } from './common.js';
import type { Drafted, Drafting } from './common.js';

export interface ApprovalRequest extends ProposalId {
  level: string;
  /** The draft is refused if the proposal has another hash than this. */
  hash?: string;
}

export async function draftApproval(target: Drafting, request: ApprovalRequest): Promise<Drafted> {
  const [id, level] = [parseProposalId(request), parseLevel(request.level)];
  const { hash: given } = request;
  const expected = given === undefined ? undefined : at('hash', () => parseHex(given, 32).hexString);
  const store = await Store.openAt(target, id);
  const proposal = await store.find(id);
  const title = `${id.proposer}'s ${id.proposal_name}`;
  if (!proposal) {
    throw neverRuns(`The proposal ${title} does not exist.`, notFoundAdvice(id.proposer, target));
  }
  const hash = hashOf(proposal);
  if (expected !== undefined && hash !== expected) {
    throw refused('hash_mismatch', `${title} has been replaced by another proposal of the same name.`, [
      `Its hash was ${expected}, and is now ${hash}. Review the new proposal before you approve it.`,
    ]);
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
  const actions = await approval(store, id, level, hash);
  for (const action of actions) await signedBy(target.earlier, level, () => action);
  const deadline = `must run before ${formatTime(proposal.expiration)}.`;
  const messages = store.checksHash
    ? [note(`It approves ${title} only with the hash ${hash}, and ${deadline}`)]
    : [note(`It approves ${title}, and ${deadline}`), warning(ignoredHashWords(store))];
  return { actions, messages, facts: factsOf({ store, id }) };
}
