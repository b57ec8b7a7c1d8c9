// Reviews actions that are not on the chain yet.
import type { Action } from '@wharfkit/antelope';
import { badInput } from '../antelope/errors.js';
import { formatTime } from '../antelope/time.js';
import { requireAgreement } from '../chain/cross-check.js';
import type { NodeConnection } from '../chain/view.js';
import { proposalNamedIn } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import type { Store } from '../msig/store.js';
import type { MsigContext } from '../msig/context.js';
import { crossCheckEvidence } from '../review/cross-check.js';
import { EvidenceReader } from '../review/evidence/gather.js';
import { newProposal, QueueReader } from '../review/evidence/queue.js';
import { examine } from '../review/examine.js';
import { finding, mostSeriousFirst } from '../review/findings/finding.js';
import type { Finding } from '../review/findings/finding.js';
import { otherProposalFindings } from '../review/findings/other-proposals.js';
import type { Examination } from '../review/types.js';
import type { Simulation } from '../simulate/types.js';
import { asNotes } from './messages.js';
import { buildProposal } from './prepare.js';
import type { BuiltProposal, ProposalRequest } from './prepare.js';
import { readActionSource } from './source.js';
import type { ActionSource } from './source.js';
import type { SignedOriginal } from './transaction-reader.js';

/** A proposal that is ready to sign, with its review. */
export interface PreparedProposal extends BuiltProposal, Examination {}

function signedFindings(signed: readonly SignedOriginal[] = []): Finding[] {
  return signed.map(({ id, expiration }) => {
    const check = id
      ? `Before you continue, look up the transaction ${id}.`
      : "Before you continue, check the account's history.";
    const until =
      expiration === undefined
        ? ''
        : ` If the signed transaction has not run, anyone with the file can send it until it expires at ${formatTime(expiration)}.`;
    const text = `The file contains a transaction that is already signed, so it may have run. Its signatures are not used. You are creating a new transaction, which would run the same actions again. ${check}${until}`;
    return finding('already_signed', null, text);
  });
}

function withFindings(examination: Examination, added: readonly Finding[]): Examination {
  return { ...examination, findings: mostSeriousFirst([...added, ...examination.findings]) };
}

/** If there is a second node, throws unless that node confirms everything that the review is based on. */
async function preview(
  context: MsigContext,
  actions: readonly Action[],
  second: NodeConnection | undefined,
  proposed?: { store: Store; id: ProposalId },
): Promise<{ examination: Examination; simulation: Simulation }> {
  const reader = new EvidenceReader(context);
  const evidence = await reader.ofActions(actions, proposed);
  requireAgreement(second && (await crossCheckEvidence(reader, second)));
  return { examination: examine(evidence), simulation: evidence.simulation };
}

export async function prepareProposal(
  store: Store,
  request: ProposalRequest,
  second?: NodeConnection,
): Promise<PreparedProposal> {
  const { signed, ...built } = await buildProposal(store, request);
  const proposed = { store, id: proposalNamedIn(built.action) as ProposalId };
  const { actions } = built.transaction;
  const [{ examination, simulation }, others] = await Promise.all([
    preview(store, actions, second, proposed),
    new QueueReader(store).read(newProposal(proposed.id, actions)),
  ]);
  const {
    obstacles,
    doubts,
    dryRun: { outcome, reason = '' },
  } = simulation;
  const failure =
    outcome === 'fails' && !obstacles.includes(reason) ? [`The actions would fail now: ${reason}`] : [];
  return {
    ...built,
    ...withFindings(examination, [...signedFindings(signed), ...otherProposalFindings(others)]),
    warnings: [...built.warnings, ...obstacles, ...doubts, ...failure],
  };
}

/** Actions to sign and send without a proposal, with their review. */
export interface PreparedSend extends Examination {
  /** The actions to pass to `send`. */
  signable: Action[];
  /** Remarks about the file. A warning among them begins with "Warning: ". */
  notes: string[];
}

export async function prepareSend(
  context: MsigContext,
  source: ActionSource,
  second?: NodeConnection,
): Promise<PreparedSend> {
  const { actions: signable, messages, delay, signed } = await readActionSource(context.view, source);
  if (signable.length === 0) throw badInput('invalid_proposal', 'There are no actions to send.');
  if (delay) {
    throw badInput('not_supported', 'The file has a delay, and only a proposal can be delayed.', [
      'Propose the file instead, or remove its delay.',
    ]);
  }
  const { examination } = await preview(context, signable, second);
  return { signable, notes: asNotes(messages), ...withFindings(examination, signedFindings(signed)) };
}
