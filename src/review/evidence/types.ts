// Everything that a review knows about the chain, as plain data. The rest of the review is a pure function of it.
import type { Action } from '@wharfkit/antelope';
import type { PlannedEffects } from '../../activity/queue/planned-effects.js';
import type { AccountState } from '../../antelope/authority/changes.js';
import type { Directory } from '../../antelope/authority/permissions.js';
import type { AuthorityLimits } from '../../antelope/authority/tally.js';
import type { Build } from '../../antelope/builders.js';
import type { Schema } from '../../antelope/codec/schema.js';
import type { Amount } from '../../antelope/tokens.js';
import type { ProposalId } from '../../msig/actions.js';
import type { ApprovalGroups } from '../../msig/status.js';
import type { Simulation } from '../../simulate/types.js';
import type { Origin } from '../steps/origin.js';

/** ABIs by account. An account is missing if it was not read, and has the value undefined if it has no ABI. */
export type Schemas = ReadonlyMap<string, Schema | undefined>;

/** The evidence that is needed to decode the actions, and to tell which of them would run. */
export interface ActionEvidence {
  actions: readonly Action[];
  /** The action whose data contains these actions. */
  outer?: Origin;
  simulation: Simulation;
  /** The ABIs as they are before the first action. */
  schemas: Schemas;
  /** Null for an account without code. */
  codeHashes: ReadonlyMap<string, string | null>;
  /** The privileged accounts among the contracts that are called or replaced. */
  privileged: ReadonlySet<string>;
  /** The contracts that are proven to be multisigs, and whether each checks an approval's hash. */
  multisigs: ReadonlyMap<string, { checksHash: boolean }>;
  /** The contracts of the chain's own tokens. */
  ownTokens: readonly string[];
}

export interface TokenEvidence {
  /** The current balances, by contract and then by account. */
  balances: ReadonlyMap<string, ReadonlyMap<string, readonly Amount[]>>;
  /** From a symbol to the contract of the chain's own token of that symbol. */
  ownContracts: ReadonlyMap<string, string>;
}

/** Another proposal that an action approves or executes. */
export interface NamedProposalEvidence {
  /** Null if no proposal has that name now. */
  hash: string | null;
  /** The evidence for the proposal's actions, or the reason why there is none. */
  contents: Evidence | string;
}

export interface Evidence extends ActionEvidence {
  /** The account of the multisig contract that the user chose. */
  multisig: string;
  /** The accounts that authorize the actions, and their signers. */
  directory: Directory;
  /** The permissions that the actions change, with all their signers. `isComplete` is false if some were not read. */
  accountStates: { accounts: ReadonlyMap<string, AccountState>; isComplete: boolean };
  tokens: TokenEvidence;
  /** The chain's parameters, if the node reports them. */
  parameters?: Record<string, string>;
  builds?: readonly Build[];
  /** These two are keyed by the step's index. A step is missing from `held` if the limit was reached before it. */
  namedProposals: ReadonlyMap<number, NamedProposalEvidence>;
  held: ReadonlyMap<number, Evidence>;
  /** The review reached its limit on requests, here or in something that it opened. */
  isCutShort: boolean;
}

export interface OpenProposal {
  id: ProposalId;
  actions: readonly Action[];
  plan: PlannedEffects;
  /** These two are absent if the proposal is not on the chain yet. The delay is in seconds. */
  groups?: ApprovalGroups;
  delay?: number;
  /** Present if the reviewed proposal might give this proposal enough approvals. */
  summary?: string;
}

/** The reviewed proposal, and the other open proposals that a signer of its accounts has proposed or approved. */
export interface QueueEvidence {
  own: OpenProposal;
  others: OpenProposal[];
  /** The accounts that the reviewed proposal acts for, and that do not have its proposer as a signer. */
  outsiderTo: string[];
  /** Present if one of these proposals changes a permission or a link, and another has approvals. */
  permissions?: { accountStates: ReadonlyMap<string, AccountState>; limits: AuthorityLimits };
  /** Why something was not read, in sentences. */
  gaps: string[];
}
