// A review is plain JSON. Times are ISO 8601 in UTC. Its strings are raw: escape them before you show them.
import type { Authority, Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/weigh.js';
import type { Json } from '../antelope/codec/json.js';
import type { CrossCheck } from '../chain/cross-check.js';
import type { DryRun } from '../simulate/types.js';
import type { ProposalId } from '../msig/actions.js';
import type { Weight } from '../msig/progress.js';
import type { State } from '../msig/standing.js';
import type { Effects, Transfer } from './effects/types.js';
import type { Finding } from './findings/finding.js';

export interface AbiChange {
  kind: 'action' | 'table' | 'field' | 'type';
  /** A field's is `struct.field`. */
  name: string;
  /** The types. Null where it does not exist. */
  before: string | null;
  after: string | null;
}

/** The proposal that an `approve` or an `exec` names. */
export interface NamedProposal
  extends ProposalId, Partial<Pick<Examination, 'actions' | 'effects' | 'findings'>> {
  contract: string;
  /** Of what stands under that name now. Null if nothing does. */
  hash: string | null;
  /** The hash that the action, or an approval before it, holds it to. */
  bound_to: string | null;
  /** Why its actions are not given. */
  unshown?: string;
}

export interface ReviewedAction {
  account: string;
  name: string;
  authorization: Level[];
  /** Present only if it encodes back to exactly the stored bytes. */
  data?: Json;
  /** The stored bytes, where there is no `data`. */
  hex?: string;
  /** For a standard token's `transfer`. This field and those below are read from the bytes. */
  transfer?: Transfer & { memo: string };
  /** For `setcode`. */
  code?: { size: number; sha256: string };
  /** For `setabi`. `changes` is null if the bytes are no ABI. */
  abi?: { size: number; sha256: string; changes: AbiChange[] | null };
  /**
   * For both: the hash of the account's present code, and the name of the compared build that is the same.
   * `unread` means that the review reached its limit before it could read the present code and ABI.
   */
  deployment?: { account: string; code_hash: string | null; unread?: true; build?: string | null };
  /** For `updateauth` and `deleteauth`. Null where the permission does not exist. */
  permission?: { level: Level; before: Authority | null; after: Authority | null };
  /** For `newaccount`. */
  created?: { account: string; owner: Authority; active: Authority };
  /** For `setparams`: those that change. `before` is null where the node does not tell. */
  parameters?: { name: string; before: string | null; after: string }[];
  /** For `activate`. Null for a digest that we do not know. */
  feature?: string | null;
  /** For a multisig's `approve` and `exec`. */
  target?: NamedProposal;
  /** The actions in the data, as for `eosio.wrap::exec` or `propose`. */
  actions?: ReviewedAction[];
  /** Those actions are only data: it is not seen to run them. */
  only_held?: true;
  /** The path in `data` of each of those. */
  opened?: string[][];
  /** The other actions that it sends in the dry run. */
  inline?: ReviewedAction[];
  /** For an inline action: the contract that sends it. */
  sender?: string;
  /** It bears only that contract's own authority, and the proposal does not act for that contract. */
  senders_own?: true;
}

/** What some actions say, what they would do, and what is to be made of that. */
export interface Examination {
  /** What is asked, in one sentence. */
  summary: string;
  actions: ReviewedAction[];
  effects: Effects;
  /** The gravest first. */
  findings: Finding[];
  dry_run: DryRun;
}

export interface ReviewedApproval {
  level: Level;
  status: 'approved' | 'invalidated' | 'requested';
  time: string | null;
  /** False if no declared permission lists the level, now. Its approval then adds nothing. */
  member: boolean;
}

export interface Review extends ProposalId, Examination {
  contract: string;
  /** The SHA-256 of the stored transaction, computed here. */
  hash: string;
  description: string;
  state: State;
  /** The chain's time at the review. */
  now: string;
  /** The chain's time at the dry run. It is earlier than `now` if a previous review was reused. */
  simulated_at: string;
  expiration: string;
  delay_sec: number;
  earliest_exec_time: string | null;
  /** The weight at the permission that decides. Null if the actions declare none. */
  progress: Weight | null;
  /** One for each permission that the actions declare. */
  permissions: Tally[];
  approvals: ReviewedApproval[];
  /** Whether it could run in time if every requested level that is able to approve did so now. */
  can_pass: boolean;
  /** The requested levels that have said no, or withdrawn. They can still approve. */
  declined: Level[];
  /** The reasons that they gave. Present only with a history source, which may not show them all. */
  decline_reasons?: { level: Level; reason: string }[];
  /** The other requested levels cannot pass it. */
  rejected: boolean;
  /** The requested levels that are able to approve, and whose approval would add weight where it is short. */
  could_complete: Level[];
  /** What stands in the way of exec, besides approvals that are still to come. */
  obstacles: string[];
  /** The texts of the dangers and cautions, then whatever else is in doubt. */
  warnings: string[];
  /** Present if a second node was asked. */
  cross_check?: CrossCheck;
}
