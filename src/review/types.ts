// A review is plain JSON. Times are ISO 8601 in UTC. Its strings are raw: escape them before you show them.
import type { Authority, Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/tally.js';
import type { Json } from '../antelope/codec/json.js';
import type { CrossCheck } from '../chain/cross-check.js';
import type { DryRun } from '../simulate/types.js';
import type { ProposalId } from '../msig/actions.js';
import type { Weight } from '../msig/progress.js';
import type { State } from '../msig/status.js';
import type { Effects, Transfer } from './effects/types.js';
import type { Finding } from './findings/finding.js';

/** One difference between an account's current ABI and the ABI that a `setabi` sets. */
export interface AbiChange {
  kind: 'action' | 'table' | 'field' | 'type';
  /** For a field, the name is written `struct.field`. */
  name: string;
  /** The type before and after the change. Null on the side where the item does not exist. */
  before: string | null;
  after: string | null;
}

/** The proposal that an `approve` or an `exec` names. */
export interface NamedProposal
  extends ProposalId, Partial<Pick<Examination, 'actions' | 'effects' | 'findings'>> {
  /** The multisig contract that stores the proposal. */
  contract: string;
  /** The hash of the proposal that has this name now. Null if there is none, or if it was not read. */
  hash: string | null;
  /** The hash that the action, or an approval before it, requires. Null if no hash is checked. */
  bound_to: string | null;
  /** Present if the proposal's actions cannot be shown. It gives the reason, as words that can follow "because". */
  unshown?: string;
}

export interface ReviewedAction {
  account: string;
  name: string;
  authorization: Level[];
  /** The decoded data. Present only if it encodes back to exactly the stored bytes. */
  data?: Json;
  /** The stored bytes. Present if there is no `data`. */
  hex?: string;
  /** For a standard token's `transfer`. This field and the next ones are read from the bytes, and not from `data`. */
  transfer?: Transfer & { memo: string };
  /** For `setcode`. */
  code?: { size: number; sha256: string };
  /** For `setabi`. `changes` is null if the bytes are not a valid ABI. */
  abi?: { size: number; sha256: string; changes: AbiChange[] | null };
  /**
   * For `setcode` and `setabi`. `code_hash` is the hash of the account's current code. `unread` means that the review
   * reached its limit before it could read the current code and ABI. `build` names the compared build that matches,
   * and is null if none does.
   */
  deployment?: { account: string; code_hash: string | null; unread?: true; build?: string | null };
  /** For `updateauth` and `deleteauth`. A side is null if the permission does not exist then. */
  permission?: { level: Level; before: Authority | null; after: Authority | null };
  /** For `newaccount`. */
  created?: { account: string; owner: Authority; active: Authority };
  /** For `setparams`: the parameters that change. `before` is null if the node does not report the value. */
  parameters?: { name: string; before: string | null; after: string }[];
  /** For `activate`: the protocol feature's name. Null if its digest is unknown. */
  feature?: string | null;
  /** For a multisig's `approve` and `exec`: the proposal that is approved or executed. */
  target?: NamedProposal;
  /** The actions in the data, as for `eosio.wrap::exec` or `propose`. */
  actions?: ReviewedAction[];
  /** Present if `actions` are only stored in the data, and the review did not see them run. */
  only_held?: true;
  /** The path in `data` of each entry of `actions`. */
  opened?: string[][];
  /** The other inline actions that this action sends in the dry run. */
  inline?: ReviewedAction[];
  /** For an inline action: the contract that sends it. */
  sender?: string;
  /** Present if an inline action uses only its sender's own authority, and the proposal does not act for that sender. */
  senders_own?: true;
}

/** The decoded actions, their effects, and the findings about them. */
export interface Examination {
  /** What the actions do, in one phrase such as "pay 10.0000 SYS from fund to alice". */
  summary: string;
  actions: ReviewedAction[];
  effects: Effects;
  /** The most serious findings come first. */
  findings: Finding[];
  dry_run: DryRun;
}

export interface ReviewedApproval {
  /** The permission that approved or was requested, written `account@permission`. */
  level: Level;
  status: 'approved' | 'invalidated' | 'requested';
  /** When the approval was given. Null if it is only requested, or if the contract stores no time. */
  time: string | null;
  /** False if this is not a current signer of any permission that the actions need. Its approval then adds nothing. */
  member: boolean;
  /** Present if this is the gate of a time lock. It counts through its own signers and its wait, without approving. */
  gate?: true;
}

export interface Review extends ProposalId, Examination {
  /** The multisig contract that stores the proposal. */
  contract: string;
  /** The SHA-256 of the stored transaction. The client computes it, and does not take it from the node. */
  hash: string;
  /** Written by the proposer, and not checked. */
  description: string;
  state: State;
  /** The chain's time at the review. */
  now: string;
  /** The chain's time at the dry run. It is earlier than `now` if a previous review was reused. */
  simulated_at: string;
  expiration: string;
  /** The delay in seconds. It starts when there are enough approvals, unless `delay_starts_at_exec` is set. */
  delay_sec: number;
  /** Present if the contract is an older eosio.msig, which accepts `exec` at once and then schedules the actions. */
  delay_starts_at_exec?: true;
  /** When the delay ends. Null if that is not known yet. */
  earliest_exec_time: string | null;
  /** The weight and threshold of the permission that decides the state. Null if the actions declare no permission. */
  progress: Weight | null;
  /** One tally for each permission that the actions declare. */
  permissions: Tally[];
  approvals: ReviewedApproval[];
  /** Whether the proposal could run before it expires, if every requested permission that can approve did so now. */
  can_pass: boolean;
  /** The requested permissions that have declined, or withdrawn an approval. They can still approve. */
  declined: Level[];
  /** The reasons for the declines. Present only with a history API, which may not have them all. */
  decline_reasons?: { level: Level; reason: string }[];
  /** True if the requested permissions that have not declined cannot pass the proposal. */
  rejected: boolean;
  /** The requested permissions that can approve, and whose approval would add weight that is still missing. */
  could_complete: Level[];
  /** What blocks execution, apart from missing approvals. */
  obstacles: string[];
  /** The texts of the dangers and cautions, followed by any other warnings. */
  warnings: string[];
  /** Present if a second node was asked. */
  cross_check?: CrossCheck;
}
