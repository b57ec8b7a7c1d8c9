import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { isExpired } from '../../antelope/time.js';
import type { ProposalId } from '../../msig/actions.js';
import { gatesAmong, openLevels } from '../../msig/approvers.js';
import { fingerprintOf } from '../../msig/fingerprint.js';
import type { Fingerprint } from '../../msig/fingerprint.js';
import { LOOK_UPS_PER_PROPOSAL } from '../lists.js';
import { groupApprovals, proposalStatusOf } from '../../msig/status.js';
import type { ProposalStatus, State } from '../../msig/status.js';
import type { Store } from '../../msig/store.js';
import { summarizeProposal } from '../../msig/summary.js';

/** The state of one proposal at one poll. */
export interface ProposalSnapshot extends Fingerprint {
  summary: string;
  state: State;
  /** True if the watched account's approval is requested, and the account has neither approved nor declined. */
  isAwaited: boolean;
  /** The account's requested permissions that are gates of a time lock. */
  gates: Level[];
  expiration: number;
  earliestExecTime?: number;
}

/** Undefined if the proposal is gone, or no longer involves the account. */
export async function takeSnapshot(
  store: Store,
  id: ProposalId,
  account: string,
): Promise<ProposalSnapshot | undefined> {
  const proposal = await store.find(id);
  if (!proposal) return undefined;
  const groups = groupApprovals(proposal.approvals, await store.invalidations());
  const { counting, declined } = groups;
  const isOurs = (level: Level) => splitLevel(level).actor === account;
  const open = openLevels(groups).filter((level) => !declined.includes(level));
  if (
    id.proposer !== account &&
    ![...open, ...declined, ...counting.map(({ level }) => level)].some(isOurs)
  ) {
    return undefined;
  }
  const { expiration } = proposal;
  // A stranger's proposal whose approvals cannot be checked must not stop the watch. If the node has failed,
  // `freshInfo` throws.
  const status = await proposalStatusOf(store, proposal, LOOK_UPS_PER_PROPOSAL).catch(
    async () => void (await store.view.freshInfo()),
  );
  const { state = 'pending', earliestExecTime }: Partial<ProposalStatus> =
    status && !status.doubt ? status : {};
  const { now } = await store.view.info();
  return {
    ...fingerprintOf(proposal),
    summary: await summarizeProposal(store, proposal),
    state: isExpired(expiration, now) ? 'expired' : state,
    isAwaited: open.some(isOurs),
    gates: status ? gatesAmong(status, open.filter(isOurs)) : [],
    expiration,
    earliestExecTime,
  };
}
