// A review is plain JSON. Times are ISO 8601 in UTC. Its strings are raw: escape them before you show them.
import type { Authority, Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/weigh.js';
import type { Json } from '../antelope/codec/json.js';
import type { CrossCheck } from '../chain/cross-check.js';
import type { DryRun } from '../proposals/forecast.js';
import type { ProposalId } from '../proposals/msig-actions.js';
import type { State } from '../proposals/standing.js';

export interface ReviewedAction {
  account: string;
  name: string;
  authorization: Level[];
  /** Present only if it encodes back to exactly the stored bytes. */
  data?: Json;
  /** The stored bytes, where there is no `data`. */
  hex?: string;
  /** For `setcode`. */
  code?: { size: number; sha256: string };
  /** For `updateauth` and `deleteauth`. Null where the permission does not exist. */
  permission?: { level: Level; before: Authority | null; after: Authority | null };
  /** The actions of a transaction in the data, as for `eosio.wrap::exec` or `propose`. */
  actions?: ReviewedAction[];
}

export interface ReviewedApproval {
  level: Level;
  status: 'approved' | 'invalidated' | 'requested';
  time: string | null;
  /** False if no declared permission lists the level, now. Its approval then adds nothing. */
  member: boolean;
}

export interface Review extends ProposalId {
  contract: string;
  /** The SHA-256 of the stored transaction, computed here. */
  hash: string;
  description: string;
  state: State;
  /** The chain's time at the review. */
  now: string;
  expiration: string;
  delay_sec: number;
  earliest_exec_time: string | null;
  actions: ReviewedAction[];
  /** One for each permission that the actions declare. */
  permissions: Tally[];
  approvals: ReviewedApproval[];
  /** Whether it could run in time if every requested level approved now. */
  can_pass: boolean;
  /** The requested levels whose approval would add weight where it is short. */
  could_complete: Level[];
  dry_run: DryRun;
  /** What stands in the way of exec, besides approvals that are still to come. */
  obstacles: string[];
  /** What a signer should think twice about. */
  warnings: string[];
  /** Present if a second node was asked. */
  cross_check?: CrossCheck;
}
