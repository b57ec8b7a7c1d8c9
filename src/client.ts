import type { ABI, Action, APIProvider, Checksum256Type, Transaction } from '@wharfkit/antelope';
import { splitLevel } from './antelope/authority/permissions.js';
import type { Authority, Level } from './antelope/authority/permissions.js';
import type { Contract } from './antelope/builders.js';
import { at, badInput, refused } from './antelope/errors.js';
import type { RefusedError } from './antelope/errors.js';
import { parseActor, parseLevel, parseName } from './antelope/names.js';
import { WAITS } from './chain/confirm.js';
import type { Wait } from './chain/confirm.js';
import { crossCheck, requireAgreement } from './chain/cross-check.js';
import { existing } from './chain/directory.js';
import { Endpoint } from './chain/endpoint.js';
import { HttpProvider } from './chain/http.js';
import { knownChain } from './chain/known-chains.js';
import type { ChainName } from './chain/known-chains.js';
import { isSameNode } from './chain/same-node.js';
import type { Signer } from './send/signers.js';
import type { Receipt } from './chain/trace.js';
import { buildTransaction } from './chain/transaction.js';
import { ChainView } from './chain/view.js';
import type { NodeLink, Warning } from './chain/view.js';
import type { ActionSource } from './compose/source.js';
import type { AccountControl } from './activity/accounts.js';
import { DEFAULT_TIMEOUT_MS, DEFAULT_URL } from './msig/defaults.js';
import { deploymentActions, verify } from './compose/deployment.js';
import type { Verification } from './compose/deployment.js';
import type { Draft, DraftedStep, DraftOptions, DraftRequest, StepRequest } from './compose/draft.js';
import type { Earlier } from './compose/earlier.js';
import type { SetupStep } from './compose/kinds/setup.js';
import type { EndingAdvice, EndingQuery, GoneError } from './activity/history/ending.js';
import type { KeptHistory } from './activity/history/kept.js';
import type { HistoryQuery, ProposalHistory } from './activity/history/history.js';
import { MsigActions, parseProposalId } from './msig/actions.js';
import type { ProposalId } from './msig/actions.js';
import type { ProposalRequest } from './compose/prepare.js';
import { listProposals, readInbox } from './activity/lists.js';
import type { InboxEntry, InboxOptions, Summary } from './activity/lists.js';
import type { QueueEntry, QueueOptions } from './activity/queue/queue.js';
import { findExpired, SCAN_WIDTH } from './activity/search.js';
import type { Progress } from './activity/search.js';
import { preflight } from './send/preflight.js';
import { keyWallet, paidBy, signAndSend, tryUnsigned } from './send/send.js';
import type { PayerOption, SendOptions, SendReceipt, Wallet } from './send/send.js';
import { checkResources } from './send/resources/shortage.js';
import type { ResourceCheck } from './send/resources/shortage.js';
import type { LinkWallet } from './send/signing-request.js';
import type { WalletOptions } from './send/wallet.js';
import { hashOf } from './msig/rows.js';
import { allowedSigners } from './msig/signers.js';
import type { AllowedSigners } from './msig/signers.js';
import { Store } from './msig/store.js';
import type { Target } from './msig/target.js';
import { approval, execAfter, ignoredHashWords, refusal } from './msig/votes.js';
import type { Vote } from './msig/votes.js';
import type { WatchEvent } from './activity/watch/tracker.js';
import type { WatchOptions } from './activity/watch/watch.js';
import { PLAIN_WORDING } from './msig/wording.js';
import type { Wording } from './msig/wording.js';
import type { PreparedProposal, PreparedSend } from './compose/preview.js';
import { reviewProposal } from './review/review.js';
import type { ReviewOptions } from './review/review.js';
import type { Review } from './review/types.js';
import type { AccountFinding } from './treasury/findings.js';
import type { Holdings, HoldingsOptions } from './treasury/holdings.js';
import type { AccountOptions, AccountOverview } from './treasury/overview.js';
import type { Ledger, LedgerQuery } from './treasury/ledger/types.js';

// In seconds. The longer one stays within the hour that chains allow.
const SENT_LIFETIME = 120;
const UNSIGNED_LIFETIME = 3540;

function waitOf({ wait = 'block' }: SendOptions): Wait {
  if (!WAITS.includes(wait)) throw badInput('invalid_value', `wait must be one of ${WAITS.join(', ')}.`);
  return wait;
}

export interface ClientOptions {
  /** The node. By default, http://127.0.0.1:8888. */
  url?: string;
  /** A WharfKit provider to use in place of `url` and `timeout`. */
  provider?: APIProvider;
  /** The contract's account. By default, cyber.msig. */
  contract?: string;
  /** For each request, in milliseconds. */
  timeout?: number;
  /** A public chain. It supplies the defaults for `url` and `contract`, and a node of any other chain is refused. */
  chain?: ChainName;
  /** A second node, by its address or as a provider. Reviews, approvals, new proposals and deployments are held against it. */
  crossCheck?: string | APIProvider;
  /** A Hyperion, or a node with the trace API, by its address or as a provider. It tells how proposals ended, and whether one repeats an executed one. */
  history?: string | APIProvider;
  /** Hears what the user should know though the call goes on, such as that the node is behind. */
  onWarning?(warning: Warning): void;
}

/**
 * One multisig contract on one chain: cyber.msig, or a stock eosio.msig. Every call reads the chain afresh,
 * and rejects with an `InputError`, a `RefusedError` or a `NodeError`.
 */
export class MsigClient {
  /** Builds the contract's actions, to pass to `send` or to any wallet. */
  readonly actions: MsigActions;
  readonly contract: string;
  private readonly node: NodeLink;
  private readonly second: NodeLink | undefined;
  private readonly past: Endpoint | undefined;
  private readonly providerOf: (source: string | APIProvider) => APIProvider;
  private kept: KeptHistory | undefined;
  private sent = 0;

  constructor(options?: ClientOptions);
  /** @internal For our own front ends. */
  constructor(options: ClientOptions, wording: Wording);
  constructor(
    {
      url,
      provider,
      contract,
      timeout = DEFAULT_TIMEOUT_MS,
      chain,
      crossCheck: other,
      history,
      onWarning,
    }: ClientOptions = {},
    private readonly wording: Wording = PLAIN_WORDING,
  ) {
    const known = chain === undefined ? undefined : knownChain(chain);
    this.actions = new MsigActions(contract ?? known?.contract);
    this.contract = this.actions.contract;
    const providerOf = (source: string | APIProvider) =>
      typeof source === 'string' ? new HttpProvider(source, timeout) : source;
    this.providerOf = providerOf;
    const connect = (to: APIProvider, title: string, setting: string) => {
      const advice = `Check ${setting}, or try again later or with another node.`;
      return new Endpoint(to, to instanceof HttpProvider ? `${title} at ${to.url}` : title, advice);
    };
    const first = providerOf(provider ?? url ?? known?.url ?? DEFAULT_URL);
    const second = other === undefined ? undefined : providerOf(other);
    if (second && isSameNode(first, second)) {
      throw badInput(
        'invalid_url',
        'The second node is the same server as the first, so it would always agree.',
        ['Cross-check with a node that someone else runs.'],
      );
    }
    this.node = { endpoint: connect(first, 'The node', wording.node), chainId: known?.id, warn: onWarning };
    this.past =
      history === undefined ? undefined : connect(providerOf(history), 'The history source', wording.history);
    this.second = second && { endpoint: connect(second, 'The second node', 'its address') };
  }

  /**
   * Builds a file of actions from a few words, after checking against the chain that they could run.
   * @example
   * const first = await client.draft({ kind: 'members', level: 'multisig', remove: ['cat'] });
   * const both = await client.draft({ kind: 'members', level: 'multisig', add: ['xen'] }, { after: first.actions });
   */
  async draft(request: DraftRequest, options: DraftOptions = {}): Promise<Draft> {
    // Loaded on use, here and below, so that a program which only reads starts sooner.
    const { draft } = await import('./compose/draft.js');
    return draft(this.target(), request, options, { second: this.second, history: this.past });
  }

  /** Drafts several steps of one proposal, each on top of those before it. A step that cannot be drafted has an `error`. */
  async draftSteps(requests: readonly StepRequest[], options: DraftOptions = {}): Promise<DraftedStep[]> {
    const { draftSteps } = await import('./compose/draft.js');
    return draftSteps(this.target(), requests, options, { second: this.second, history: this.past });
  }

  /** The account's ABI, from which to build a form for a `call`. Null if it has none. */
  async abi(account: string, options: DraftOptions = {}): Promise<ABI | null> {
    const [name, earlier] = [parseName(account), await this.earlier(options)];
    await earlier.account(name);
    return (await earlier.schema(name))?.abi ?? null;
  }

  /** A permission's members and threshold, from which a `members` draft would start. Null if it does not exist. */
  async authority(level: string, options: DraftOptions = {}): Promise<Authority | null> {
    const { actor, permission } = splitLevel(parseLevel(level));
    return (
      (await (await this.earlier(options)).account(actor)).permissions.get(permission)?.authority ?? null
    );
  }

  /** The next step of the draft `setup`. Null once the setup is finished. Use `checkUp` to learn whether the account is safe. */
  async setupStep(account: string): Promise<SetupStep | null> {
    const name = parseActor(account);
    const { setupStepOf } = await import('./compose/kinds/setup.js');
    return setupStepOf(name, await existing(this.target().view, name));
  }

  /** A name like `payroll.mar` that none of the proposer's open proposals has. */
  async freeName(proposer: string, stem: string): Promise<string | undefined> {
    const name = parseActor(proposer);
    const { freeName } = await import('./compose/free-name.js');
    return freeName(await this.store(), name, stem);
  }

  /** For each of the contract's actions, the account's permissions that its links allow to sign it. */
  async allowedSigners(account: string): Promise<AllowedSigners> {
    return allowedSigners(this.target(), parseActor(account));
  }

  /** @internal What the contract can store beyond a stock eosio.msig. */
  async extras(): Promise<Store['extras']> {
    return (await this.store()).extras;
  }

  /** @internal The hash of the open proposal with this name, or null if there is none. */
  async openHash(id: ProposalId): Promise<string | null> {
    const parsed = parseProposalId(id);
    const proposal = await (await this.store()).find(parsed);
    return proposal ? hashOf(proposal) : null;
  }

  /** @internal Changes when a transaction with these actions lands. */
  async affectedState(actions: readonly Action[]): Promise<string> {
    const { affectedState } = await import('./send/landing.js');
    return affectedState(this.target(), actions);
  }

  /** Reads and reviews actions that are to be sent directly. */
  async prepareSend(actions: ActionSource): Promise<PreparedSend> {
    const { prepareSend } = await import('./compose/preview.js');
    return prepareSend(this.target(), actions, this.second);
  }

  /** Builds a `propose` action, after checking that the proposal could pass and run. */
  async prepareProposal(request: ProposalRequest): Promise<PreparedProposal> {
    parseLevel(request.proposer);
    parseName(request.name);
    const { prepareProposal } = await import('./compose/preview.js');
    return prepareProposal(await this.store(), request, this.second);
  }

  /** The `approve` action. For a stock eosio.msig, an invalidated approval is withdrawn first, as it demands. */
  async prepareApproval(id: ProposalId, signer: string, hash: Checksum256Type): Promise<Action[]> {
    // Here and below, bad input is refused before any request.
    this.actions.approve(id, signer, hash);
    if (this.second) requireAgreement((await this.review(id, { isQuick: true })).cross_check);
    const store = await this.store();
    const actions = await approval(store, parseProposalId(id), parseLevel(signer), hash);
    if (!store.checksHash) this.node.warn?.({ code: 'hash_ignored', text: ignoredHashWords(store) });
    return actions;
  }

  /** The `exec` to send after the signer's approval, if that makes the proposal ready. If not, a note says why. */
  async prepareExecAfter(id: ProposalId, signer: string): Promise<Vote> {
    const [parsed, level] = [parseProposalId(id), parseLevel(signer)];
    return execAfter(await Store.openAt(this.target(), parsed), parsed, level);
  }

  /** A no. Where the contract cannot record one, it is the withdrawal of an approval, or is refused. */
  async prepareDecline(id: ProposalId, signer: string, reason?: string): Promise<Vote> {
    this.actions.decline(id, signer, reason);
    return refusal(await this.store(), parseProposalId(id), parseLevel(signer), reason);
  }

  /** All that a signer needs in order to decide. `renderReview` turns it into text. */
  async review(id: ProposalId, options: ReviewOptions = {}): Promise<Review> {
    const [target, parsed] = [this.target(), parseProposalId(id)];
    const review = await reviewProposal(target, parsed, options, this.second).catch(
      async (error: unknown) => {
        if (!this.past || (error as RefusedError).code !== 'proposal_not_found') throw error;
        const { shownSince: since = options.since, previous, hash } = options;
        const ending = await this.ending({
          ...parsed,
          since,
          hash: previous?.hash ?? hash,
          seenAt: previous?.now,
        });
        const gone = refused('proposal_not_found', (error as RefusedError).message, ending?.sentences);
        throw Object.assign(gone, { outcome: ending?.outcome }) satisfies GoneError;
      },
    );
    if (!this.past || options.isQuick) return review;
    const [{ KeptHistory }, { withHistory }] = await Promise.all([
      import('./activity/history/kept.js'),
      import('./review/with-history.js'),
    ]);
    this.kept ??= new KeptHistory(this.past);
    return withHistory(
      review,
      this.kept.timelines(() => this.store(), options.since),
      options.patience,
    );
  }

  /** @internal How a proposal ended. Undefined without a history source. */
  async ending(query: EndingQuery): Promise<EndingAdvice | undefined> {
    if (!this.past) return undefined;
    const { endingAdvice } = await import('./activity/history/ending.js');
    return endingAdvice(await this.store(), this.past, query);
  }

  /** The lives of past and open proposals, as the history source has them. */
  async history({ proposer, proposal_name, since }: HistoryQuery = {}): Promise<ProposalHistory> {
    const past = this.historyApi('proposals');
    const query = {
      since,
      proposer: proposer === undefined ? undefined : parseName(proposer),
      proposal_name: proposal_name === undefined ? undefined : parseName(proposal_name, true),
    };
    const { readHistory } = await import('./activity/history/history.js');
    return readHistory(await this.store(), past, query);
  }

  /**
   * Every token transfer into and out of the account, oldest first, each with the proposal that made it.
   * @example const csv = await ledgerCsv(await client.ledger('multisig', { since: '2027-03-01' }));
   */
  async ledger(account: string, query: LedgerQuery = {}): Promise<Ledger> {
    const [name, past] = [parseActor(account), this.historyApi('transfers')];
    const { readLedger } = await import('./treasury/ledger/ledger.js');
    return readLedger(await this.store(), past, name, query);
  }

  /** Tells of the proposals that concern the account, beginning with those that are open, until the signal ends it. */
  async watch(
    account: string,
    onEvent: (event: WatchEvent) => void,
    { signal }: WatchOptions = {},
  ): Promise<void> {
    const name = parseActor(account);
    const { Watch } = await import('./activity/watch/watch.js');
    return new Watch(await this.store(), name, onEvent, this.past, signal).run();
  }

  /** The stored proposals of one proposer, or of all. */
  async list(proposer?: string, progress?: Progress): Promise<Summary[]> {
    const only = proposer === undefined ? undefined : parseName(proposer);
    return listProposals(await this.store(SCAN_WIDTH), only, progress);
  }

  /** The unexpired proposals that ask for this account's approval, and do not have it. `onFound` gets each as it is found. */
  async inbox(
    account: string,
    progress?: Progress,
    onFound?: (entry: InboxEntry) => void,
    options?: InboxOptions,
  ): Promise<InboxEntry[]> {
    const name = parseActor(account);
    return readInbox(await this.store(SCAN_WIDTH), name, progress, onFound, options);
  }

  /** The unexpired proposals that act with this account's authority, with their conflicts. The ready ones come first. */
  async queue(account: string, progress?: Progress, options?: QueueOptions): Promise<QueueEntry[]> {
    const name = parseActor(account);
    const { readQueue } = await import('./activity/queue/queue.js');
    return readQueue(await this.store(SCAN_WIDTH), name, progress, options);
  }

  /**
   * A treasury's holdings, queue and recent transfers, who controls it, and the warnings about all of those.
   * @example const { holdings, findings } = await client.account('multisig', { tokens: ['tethertether'] });
   */
  async account(
    account: string,
    options: AccountOptions = {},
    progress?: Progress,
  ): Promise<AccountOverview> {
    const name = parseActor(account);
    const { readOverview } = await import('./treasury/overview.js');
    return readOverview(await this.store(SCAN_WIDTH), this.past, name, options, progress);
  }

  /** Only the account's balances, staked tokens and RAM. It needs no search, so it is quick. */
  async holdings(account: string, options: HoldingsOptions = {}): Promise<Holdings> {
    const name = parseActor(account);
    const { readHoldings } = await import('./treasury/holdings.js');
    return readHoldings(this.target().view, name, options);
  }

  /** Warns where one key, account or contract can bypass the account's multisig, and where one loss would lock it. */
  async checkUp(account: string): Promise<AccountFinding[]> {
    const name = parseActor(account);
    const { checkUp } = await import('./treasury/checkup/checkup.js');
    return checkUp(this.target().view, name, this.contract);
  }

  /** The account's permissions, each as a tree. */
  async control(account: string): Promise<AccountControl> {
    const { controlOf } = await import('./activity/accounts.js');
    return controlOf(this.target().view, parseName(account));
  }

  /** Up to 50 permissions of other accounts that list this one. Null if the node does not tell. */
  async memberships(account: string): Promise<Level[] | null> {
    const { membershipsOf } = await import('./activity/accounts.js');
    return membershipsOf(this.target().view, parseName(account));
  }

  /** The id of the node's chain, which a wallet needs. */
  async chainId(): Promise<string> {
    return (await this.target().view.info()).chainId;
  }

  /** The proposals that anyone may cancel, of all or among the given ones. */
  async expired(progress?: Progress, among?: readonly ProposalId[]): Promise<ProposalId[]> {
    return findExpired(await this.store(SCAN_WIDTH), progress, among?.map(parseProposalId));
  }

  /** Compares the contract's account with a build. */
  async verify(build: Contract): Promise<Verification> {
    const target = this.target();
    const verification = await verify(target, build);
    requireAgreement(this.second && (await crossCheck(target.view, this.second)));
    return verification;
  }

  /** The actions that would bring the account to this build, and how it stands now. */
  async prepareDeployment(
    build: Contract,
    privileged = false,
  ): Promise<{ actions: Action[]; current: Verification }> {
    const current = await this.verify(build);
    return { actions: deploymentActions(current, build, privileged), current };
  }

  /** Signs once, sends, and waits for the block. If its fate stays open, it rejects with a `LostWriteError`. */
  async send(actions: readonly Action[], signer: Signer, options: SendOptions = {}): Promise<SendReceipt> {
    const target = this.target();
    if (options.resourceProvider !== undefined) {
      return this.through(target, actions, await keyWallet(target, actions, signer), options);
    }
    // Lifetimes vary, so that an action repeated within one block makes a transaction of its own.
    const lifetime = SENT_LIFETIME + (this.sent++ % 60);
    return signAndSend(target, paidBy(options, actions, target), signer, lifetime, waitOf(options));
  }

  /** The same through a wallet. The wallet may add only what pays for the transaction, and a fee needs the signer's consent. */
  async sendThrough(
    actions: readonly Action[],
    wallet: Wallet,
    options: WalletOptions = {},
  ): Promise<SendReceipt> {
    return this.through(this.target(), actions, wallet, options);
  }

  /** Tells how much CPU, NET or RAM is missing to send these actions, and what would help. Ask it before a wallet opens. */
  async checkResources(actions: readonly Action[], options: PayerOption = {}): Promise<ResourceCheck> {
    const target = this.target();
    const paid = paidBy(options, actions, target);
    await preflight(target, paid);
    return checkResources(target, paid);
  }

  /** Has the node run the actions without signatures, and keep nothing. */
  async dryRun(actions: readonly Action[], options: PayerOption = {}): Promise<Receipt> {
    const target = this.target();
    return tryUnsigned(target, paidBy(options, actions, target));
  }

  /** A transaction to be signed elsewhere, within the hour. */
  async unsigned(actions: readonly Action[], options: PayerOption = {}): Promise<Transaction> {
    const target = this.target();
    const paid = paidBy(options, actions, target);
    await preflight(target, paid);
    return buildTransaction(target.view, paid, UNSIGNED_LIFETIME);
  }

  /** An `esr:` link for Anchor, or with `wallet: 'webauth'` a `proton:` link. */
  async signingRequest(
    actions: readonly Action[],
    options: PayerOption & { wallet?: LinkWallet } = {},
  ): Promise<string> {
    const target = this.target();
    const paid = paidBy(options, actions, target);
    await preflight(target, paid);
    const { signingRequest } = await import('./send/signing-request.js');
    return signingRequest(target, paid, options.wallet);
  }

  private async through(
    target: Target,
    actions: readonly Action[],
    wallet: Wallet,
    options: WalletOptions,
  ): Promise<SendReceipt> {
    const { resourceProvider: source } = options;
    const resourceProvider =
      source === undefined ? undefined : at(this.wording.provider, () => this.providerOf(source));
    const { sendThrough } = await import('./send/wallet.js');
    return sendThrough(target, actions, wallet, { ...options, resourceProvider, wait: waitOf(options) });
  }

  private async earlier(options: DraftOptions): Promise<Earlier> {
    const { beginDraft } = await import('./compose/draft.js');
    return (await beginDraft(this.target(), options)).earlier;
  }

  private historyApi(subject: string): Endpoint {
    if (this.past) return this.past;
    throw badInput('no_history', `A node keeps no history of ${subject}.`, [
      `Name a Hyperion, or a node with the trace API, with ${this.wording.history}.`,
    ]);
  }

  private store(maxInFlight?: number): Promise<Store> {
    return Store.open(this.target(maxInFlight));
  }

  private target(maxInFlight?: number): Target {
    return { view: new ChainView(this.node, maxInFlight), contract: this.contract, wording: this.wording };
  }
}
