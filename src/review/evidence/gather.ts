// Does all of a review's reading and simulating, for the actions and for whatever they contain, approve or execute.
import type { Action } from '@wharfkit/antelope';
import { declaredLevels } from '../../antelope/authority/check.js';
import { changeOf } from '../../antelope/authority/changes.js';
import type { Build } from '../../antelope/builders.js';
import { NodeError } from '../../antelope/errors.js';
import { transferIn } from '../../antelope/tokens.js';
import { authorityCheck } from '../../chain/directory.js';
import { loadAffectedAccounts } from '../../chain/affected-accounts.js';
import type { ProposalId } from '../../msig/actions.js';
import { hashOf } from '../../msig/rows.js';
import { proposalStatusOf } from '../../msig/status.js';
import type { ProposalStatus } from '../../msig/status.js';
import type { Proposal, Store } from '../../msig/store.js';
import type { MsigContext } from '../../msig/context.js';
import { prepareRun, simulate } from '../../simulate/simulate.js';
import type { Subject } from '../../simulate/simulate.js';
import type { Origin } from '../steps/origin.js';
import { proposalCallsIn } from '../steps/proposal-calls.js';
import type { ProposalCall } from '../steps/proposal-calls.js';
import { MAX_OPENED } from '../steps/walk.js';
import type { Step } from '../steps/walk.js';
import { contractsIn, readContracts } from './contracts.js';
import { readTokens } from './tokens.js';
import type { Evidence, Schemas, NamedProposalEvidence } from './types.js';

/** Where a list of actions is nested within the review. */
interface Nesting {
  /** The hashes of the proposals that lead here. */
  path: string[];
  /** For actions in another action's data: that action, and the ABIs that apply there. */
  outer?: Origin;
  schemas?: Schemas;
  /** True for actions that the reviewed proposal contains as data, approves or executes. */
  isNested?: boolean;
  /** True for actions in another action's data, and for any proposal that such actions approve or execute. */
  isHeld?: boolean;
}

/** Reads the chain for one review. */
export class EvidenceReader {
  /** These two record what was read and simulated, so that a second node can be asked the same questions. */
  readonly proposals: { store: Store; id: ProposalId }[] = [];
  readonly simulations: { subject: Subject; evidence: Evidence }[] = [];
  readonly startedAt = Date.now();
  // The two kinds are counted separately, so that actions that never run cannot use up the limit for those that do.
  private readonly opened = { running: 0, held: 0 };

  /** The given context, with a limit on its requests. */
  readonly context: MsigContext;

  constructor(
    { view, contract, wording }: MsigContext,
    private readonly builds?: readonly Build[],
  ) {
    this.context = { view: view.withReviewBudget(), contract, wording };
  }

  /** Gathers the evidence for a proposal that is on the chain. */
  async ofStored(
    store: Store,
    proposal: Proposal,
    pendingStatus: Promise<ProposalStatus>,
    nesting: Nesting = { path: [] },
  ): Promise<Evidence> {
    const id = { proposer: proposal.proposer, proposal_name: proposal.name };
    const hash = hashOf(proposal);
    this.prefetch(proposal.transaction?.actions ?? [], id);
    const status = await pendingStatus;
    const subject = {
      check: status.check,
      proposed: { store, id, stored: { hash, status } },
      measures: true,
    };
    return this.gather(subject, { ...nesting, path: [...nesting.path, hash] });
  }

  /** Gathers the evidence for actions that are about to be proposed, or sent as a transaction of their own. */
  async ofActions(
    actions: readonly Action[],
    proposed?: { store: Store; id: ProposalId },
    nesting: Nesting = { path: [] },
  ): Promise<Evidence> {
    this.prefetch(actions, proposed?.id);
    proposed &&= { ...proposed, store: proposed.store.withView(this.context.view) };
    const check = await authorityCheck(this.context.view, actions);
    return this.gather({ check, proposed, measures: true }, nesting);
  }

  /** Starts reads that are needed later, so that they share a round trip with the permissions. */
  private prefetch(actions: readonly Action[], id?: ProposalId): void {
    const { view } = this.context;
    if (id) void view.account(id.proposer);
    prepareRun(this.context, actions);
    for (const name of actions.flatMap(contractsIn)) void view.deployment(name);
    const transfers = actions.flatMap((action) => transferIn(action) ?? []);
    readTokens(view, transfers, true).catch(() => {});
  }

  private async gather(subject: Subject, nesting: Nesting): Promise<Evidence> {
    const { context } = this;
    const { view } = context;
    const { actions, directory } = subject.check;
    const simulation = await simulate(context, subject);
    const given = { actions, simulation, outer: nesting.outer };
    const { evidence: known, steps, stores } = await readContracts(context, given, nesting.schemas);
    const transfers = steps.flatMap(({ transfer }) => transfer ?? []);
    const [accountStates, tokens, { parameters }] = await Promise.all([
      this.readAccountStates(steps),
      readTokens(view, transfers, simulation.measurement !== undefined),
      view.limits(),
    ]);

    // Proposals that may run are read first, so that actions that are only data cannot use up the requests.
    const opening = proposalCallsIn(steps, known).map(async (call) => {
      const found = await this.openNamedProposal(stores.get(call.step.contract) as Store, call, nesting);
      return [call.step.index, found] as const;
    });
    const opened = new Map(await Promise.all(opening));
    const held = await Promise.all(steps.map((step) => this.openHeld(step, nesting)));
    const evidence = {
      ...known,
      multisig: context.contract,
      directory,
      accountStates,
      tokens,
      parameters,
      builds: this.builds,
      namedProposals: opened,
      held: new Map(held.flat()),
      isCutShort: !nesting.isNested && Boolean(view.connection.budget?.isExceeded),
    };
    this.simulations.push({ subject, evidence });
    return evidence;
  }

  private async readAccountStates(steps: readonly Step[]): Promise<Evidence['accountStates']> {
    const actions = steps.map(({ action }) => action);
    const changes = actions
      .flatMap((action) => changeOf(action) ?? [])
      .filter(({ kind }) => kind !== 'privilege');
    if (changes.length === 0) return { accounts: new Map(), isComplete: true };
    // A change also affects the accounts that authorize the actions, if they list the changed permission as a signer.
    const { accountStates, isComplete } = await loadAffectedAccounts(
      this.context.view,
      changes,
      declaredLevels(actions),
    );
    return { accounts: accountStates, isComplete };
  }

  private async openNamedProposal(
    store: Store,
    { id, proposedHere }: ProposalCall,
    { path, isHeld }: Nesting,
  ): Promise<NamedProposalEvidence> {
    if (this.opened[isHeld ? 'held' : 'running']++ >= MAX_OPENED) {
      return { hash: null, contents: `a review opens at most ${MAX_OPENED} transactions` };
    }
    const nesting = { path, isHeld, isNested: true };
    let hash = null;
    try {
      if (proposedHere) {
        hash = String(proposedHere.id);
        return { hash, contents: await this.ofActions(proposedHere.actions, { store, id }, nesting) };
      }
      // The proposal is listed before it is read, so that a node cannot avoid the cross-check by garbling the row.
      this.proposals.push({ store, id });
      const proposal = await store.find(id);
      if (!proposal) return { hash, contents: 'it does not exist now' };
      hash = hashOf(proposal);
      if (!proposal.transaction || proposal.isAmbiguous) {
        return { hash, contents: 'its transaction is malformed' };
      }
      if (path.includes(hash)) return { hash, contents: 'it refers back to itself' };
      return {
        hash,
        contents: await this.ofStored(store, proposal, proposalStatusOf(store, proposal), nesting),
      };
    } catch (error) {
      // That contract's owner may have stored anything, and must not be able to stop the review with it.
      if (!(error instanceof NodeError)) throw error;
      return { hash, contents: `it could not be read (${error.message.replace(/\.$/, '')})` };
    }
  }

  private async openHeld({ held, origin, index }: Step, { path }: Nesting): Promise<[number, Evidence][]> {
    if (!held || this.opened.held++ >= MAX_OPENED) return [];
    const check = await authorityCheck(this.context.view, held.actions);
    const nesting = { path, outer: origin, schemas: held.schemas, isHeld: true, isNested: true };
    return [[index, await this.gather({ check, measures: false }, nesting)]];
  }
}
