// Turns a short request, such as a transfer or a change of signers, into a file of actions.
import type { Action } from '@wharfkit/antelope';
import { badInput, InputError, located, RefusedError } from '../antelope/errors.js';
import { crossCheck, requireAgreement } from '../chain/cross-check.js';
import type { Fact } from '../chain/cross-check.js';
import type { Endpoint } from '../chain/endpoint.js';
import type { NodeConnection } from '../chain/view.js';
import { summarizeActions } from '../msig/summary.js';
import type { MsigContext } from '../msig/context.js';
import { EarlierActions } from './earlier.js';
import { draftAgain } from './kinds/again.js';
import type { AgainRequest } from './kinds/again.js';
import { draftApproval } from './kinds/approval.js';
import type { ApprovalRequest } from './kinds/approval.js';
import { draftCall } from './kinds/call.js';
import type { CallRequest } from './kinds/call.js';
import type { DraftResult, DraftContext } from './kinds/common.js';
import { draftContract } from './kinds/contract.js';
import type { ContractRequest } from './kinds/contract.js';
import { draftFile } from './kinds/file.js';
import { draftPermissionLink } from './kinds/permission-link.js';
import type { PermissionLinkRequest } from './kinds/permission-link.js';
import { draftMembers } from './kinds/members.js';
import type { MembersRequest } from './kinds/members.js';
import { draftTransfer } from './kinds/payments.js';
import type { PaymentOrder } from './kinds/payments.js';
import { draftPayroll } from './kinds/payroll.js';
import { draftSetup } from './kinds/setup.js';
import type { SetupRequest } from './kinds/setup.js';
import { asNotes } from './messages.js';
import type { DraftMessage } from './messages.js';
import type { PayrollRequest } from './payroll/row.js';
import type { ActionSource, FileContents } from './source.js';
import { writeActionsFile } from './write-file.js';

export type { DraftMessage };

/** What to draft. `kind` decides which other fields apply. */
export type DraftRequest =
  | ({ kind: 'transfer' } & Omit<PaymentOrder, 'memo'> & { memo?: string })
  | ({ kind: 'payroll' } & PayrollRequest)
  | ({ kind: 'members' } & MembersRequest)
  | ({ kind: 'link' } & PermissionLinkRequest)
  | ({ kind: 'contract' } & ContractRequest)
  | ({ kind: 'approval' } & ApprovalRequest)
  | ({ kind: 'call' } & CallRequest)
  | ({ kind: 'again' } & AgainRequest)
  | ({ kind: 'setup' } & SetupRequest);

export interface DraftOptions {
  /** Actions that come first in the same proposal. The draft starts from the state that they would leave. */
  after?: ActionSource;
}

/** Actions that are ready to propose. Nothing has been signed or sent. */
export interface Draft extends Pick<DraftResult, 'original' | 'originalMessages'> {
  /** The actions of the `after` option, followed by the drafted actions. */
  actions: Action[];
  /** The same actions, as the text of a file of actions. */
  file: string;
  /** The notes and warnings to show before the draft is proposed. */
  messages: DraftMessage[];
  /** The `messages` as plain strings. Each warning begins with "Warning: ". */
  notes: string[];
  /** The `originalMessages` as plain strings. Each warning begins with "Warning: ". */
  originalNotes?: string[];
}

/** One step of a proposal: a draft, or a file of actions. */
export type StepRequest = DraftRequest | { kind: 'file'; file: FileContents };

/** A step's own actions, or the reason why the step could not be drafted. */
export type DraftedStep =
  | {
      actions: Action[];
      /** What the actions do, in a few words. */
      summary: string;
      /** The notes and warnings to show with the step. */
      messages: DraftMessage[];
      /** The `messages` as plain strings. Each warning begins with "Warning: ". */
      notes: string[];
    }
  | { error: InputError | RefusedError };

/** The nodes that a draft may use besides the main node. */
export interface OtherNodes {
  /** A second node, which must confirm everything that the draft read from the chain. */
  second?: NodeConnection;
  history?: Endpoint;
}

function draftKind(drafting: DraftContext, request: DraftRequest): Promise<DraftResult> {
  switch (request.kind) {
    case 'transfer':
      return draftTransfer(drafting, { ...request, memo: request.memo ?? '' });
    case 'payroll':
      return draftPayroll(drafting, request);
    case 'members':
      return draftMembers(drafting, request);
    case 'link':
      return draftPermissionLink(drafting, request);
    case 'contract':
      return draftContract(drafting, request);
    case 'approval':
      return draftApproval(drafting, request);
    case 'call':
      return draftCall(drafting, request);
    case 'again':
      return draftAgain(drafting, request);
    case 'setup':
      return draftSetup(drafting, request);
    default:
      throw badInput(
        'invalid_value',
        'This kind of draft does not exist. Check the field "kind" of the request.',
      );
  }
}

/** Reads the earlier actions. The returned messages are about those actions. */
export async function beginDraft(
  context: MsigContext,
  { after }: DraftOptions,
  history?: Endpoint,
): Promise<DraftContext & { messages: DraftMessage[] }> {
  // Check the node first. Otherwise a node that is down or on the wrong chain would be reported as a missing token.
  await context.view.info();
  const drafting = { ...context, earlier: new EarlierActions(context.view), history };
  if (after === undefined) return { ...drafting, messages: [] };
  const { actions, messages } = await draftFile(drafting, after, false).catch((error: unknown) => {
    throw error instanceof InputError ? located('The earlier actions', error) : error;
  });
  drafting.earlier.add(actions);
  return { ...drafting, messages };
}

export async function draft(
  context: MsigContext,
  request: DraftRequest,
  options: DraftOptions,
  { second, history }: OtherNodes,
): Promise<Draft> {
  const drafting = await beginDraft(context, options, history);
  const { view, earlier } = drafting;
  const {
    actions,
    messages: own,
    facts,
    original,
    originalMessages = [],
  } = await draftKind(drafting, request);
  earlier.add(actions);
  const file = await writeActionsFile(earlier.actions, view.schema);
  requireAgreement(second && (await crossCheck(view, second, facts)));
  const messages = [...drafting.messages, ...own];
  return {
    actions: earlier.actions,
    messages,
    notes: asNotes(messages),
    file,
    ...(original && { original, originalMessages, originalNotes: asNotes(originalMessages) }),
  };
}

/** A step that cannot be drafted adds no actions. The later steps are still drafted, without it. */
export async function draftSteps(
  context: MsigContext,
  requests: readonly StepRequest[],
  options: DraftOptions,
  { second, history }: OtherNodes,
): Promise<DraftedStep[]> {
  const drafting = await beginDraft(context, options, history);
  const steps: DraftedStep[] = [];
  const allFacts: Fact[] = [];
  for (const request of requests) {
    try {
      const {
        actions,
        messages,
        facts = [],
      } = await (request.kind === 'file'
        ? draftFile(drafting, request.file, true)
        : draftKind(drafting, request));
      drafting.earlier.add(actions);
      allFacts.push(...facts);
      const summary = await summarizeActions(context, actions);
      steps.push({ actions, messages, notes: asNotes(messages), summary });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RefusedError)) throw error;
      steps.push({ error });
    }
  }
  requireAgreement(second && (await crossCheck(context.view, second, allFacts)));
  return steps;
}
