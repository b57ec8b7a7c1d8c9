// Finds the actions that approve or execute another proposal.
import type { Transaction } from '@wharfkit/antelope';
import { approvedHash, proposalNamedIn, transactionProposedBy } from '../../msig/actions.js';
import type { ProposalId } from '../../msig/actions.js';
import { looksLikeMultisig } from '../../msig/store.js';
import type { ActionEvidence } from '../evidence/types.js';
import type { Step } from './walk.js';

export interface ProposalCall {
  step: Step;
  id: ProposalId;
  /** The hash that the proposal must have for the call to succeed. Null if no hash is checked. */
  boundTo: string | null;
  /** True if the proposal's actions are in the trace, and so count among the reviewed proposal's own effects. */
  runsHere: boolean;
  /** The transaction with the required hash, if an earlier action proposes it. It is not on the chain yet. */
  proposedHere?: Transaction;
}

const approvesOrExecutes = ({ name }: Step): boolean => name === 'approve' || name === 'exec';

export function isMultisigCall({ action, contract }: Step, { multisigs }: ActionEvidence): boolean {
  return multisigs.has(contract) && proposalNamedIn(action) !== undefined;
}

/** Whether the step approves or executes something in a contract that only claims to be a multisig. */
export function isUnprovenCall(step: Step, { multisigs, schemas }: ActionEvidence): boolean {
  return (
    approvesOrExecutes(step) && !multisigs.has(step.contract) && looksLikeMultisig(schemas.get(step.contract))
  );
}

function hashIn({ action, contract }: Step, { multisigs }: ActionEvidence): string | undefined {
  return multisigs.get(contract)?.checksHash ? approvedHash(action) : undefined;
}

/** An `exec` has no hash. It relies on the hash in an earlier approval, unless the name is proposed again in between. */
export function proposalCallsIn(steps: readonly Step[], evidence: ActionEvidence): ProposalCall[] {
  const bindings = new Map<string, string>();
  const proposed = new Map<string, Transaction | undefined>();
  const keyOf = ({ action }: Step) => `${action.account} ${action.data.hexString.slice(0, 32)}`;
  const calls = steps.filter((step) => isMultisigCall(step, evidence));
  // A name can be used again, so an exec counts only for the calls since the proposal was made.
  const running = new Set<Step>();
  const isExecuted = new Map<string, boolean>();
  for (const step of calls.toReversed()) {
    const { name, inline } = step;
    if (name !== 'approve' && name !== 'unapprove') {
      isExecuted.set(keyOf(step), name === 'exec' && inline.length > 0);
    }
    if (isExecuted.get(keyOf(step))) running.add(step);
  }
  return calls.flatMap((step) => {
    const key = keyOf(step);
    if (step.name === 'propose') {
      bindings.delete(key);
      proposed.set(key, transactionProposedBy(step.action)?.transaction);
    }
    if (!approvesOrExecutes(step)) return [];
    const hash = step.name === 'approve' ? hashIn(step, evidence) : bindings.get(key);
    if (hash) bindings.set(key, hash);
    const id = proposalNamedIn(step.action) as ProposalId;
    const proposedHere = hash && proposed.get(key)?.id.equals(hash) ? proposed.get(key) : undefined;
    return { step, id, boundTo: hash ?? null, runsHere: running.has(step), proposedHere };
  });
}
