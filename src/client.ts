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
import { requireAccount } from './chain/directory.js';
import { Endpoint } from './chain/endpoint.js';
import { HttpProvider } from './chain/http.js';
import { knownChain } from './chain/known-chains.js';
import type { ChainName } from './chain/known-chains.js';
import { isSameNode } from './chain/same-node.js';
import type { Signer } from './send/signers.js';
import type { Receipt } from './chain/trace.js';
import { ChainView } from './chain/view.js';
import type { NodeConnection, Warning } from './chain/view.js';
import type { ActionSource } from './compose/source.js';
import type { AccountControl } from './activity/accounts.js';
import { DEFAULT_TIMEOUT_MS, DEFAULT_URL } from './msig/defaults.js';
import { deploymentActions, verify } from './compose/deployment.js';
import type { Verification } from './compose/deployment.js';
import type { Draft, DraftedStep, DraftOptions, DraftRequest, StepRequest } from './compose/draft.js';
import type { EarlierActions } from './compose/earlier.js';
import type { SetupStep } from './compose/kinds/setup.js';
import type { EndingAdvice, EndingQuery, GoneError } from './activity/history/ending.js';
import type { HistoryCache } from './activity/history/cache.js';
import type { HistoryQuery, ProposalHistory } from './activity/history/history.js';
import { MsigActions, parseProposalId } from './msig/actions.js';
import type { ProposalId } from './msig/actions.js';
import type { ProposalRequest } from './compose/prepare.js';
import { listProposals, readInbox } from './activity/lists.js';
import type { InboxEntry, InboxOptions, Summary } from './activity/lists.js';
import type { QueueEntry, QueueOptions } from './activity/queue/queue.js';
import { findExpired, SCAN_WIDTH } from './activity/search.js';
import type { Progress } from './activity/search.js';
import { prepareHandover } from './send/handover.js';
import type { Handover } from './send/handover.js';
import { keyWallet, withPayer, signAndSend, dryRunUnsigned } from './send/send.js';
import type { PayerOption, SendOptions, SendReceipt, Wallet } from './send/send.js';
import type { ResourceCheck } from './send/resources/shortage.js';
import type { SigningRequestWallet } from './send/signing-request.js';
import type { WalletOptions } from './send/wallet.js';
import { hashOf } from './msig/rows.js';
import { allowedSigners } from './msig/allowed-signers.js';
import type { AllowedSigners } from './msig/allowed-signers.js';
import { Store } from './msig/store.js';
import type { MsigContext } from './msig/context.js';
import { approvalActions, execAfter, ignoredHashWords, declineActions } from './msig/votes.js';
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

// In seconds.
const SENT_LIFETIME = 120;

function waitOf({ wait = 'block' }: SendOptions): Wait {
  if (!WAITS.includes(wait)) throw badInput('invalid_value', `wait must be one of ${WAITS.join(', ')}.`);
  return wait;
}

/** The settings of an `MsigClient`. All of them are optional. */
export interface ClientOptions {
  /** The address of the node's HTTP API. The default is the node of `chain`, or else `http://127.0.0.1:8888`. */
  url?: string;
  /** A WharfKit provider through which to reach the node. It replaces `url`, and `timeout` does not apply to it. */
  provider?: APIProvider;
  /** The account of the multisig contract. The default is `eosio.msig` if `chain` is set, or else `cyber.msig`. */
  contract?: string;
  /** How long to wait for the answer to each request, in milliseconds. The default is 10,000. */
  timeout?: number;
  /**
   * The name of a public chain, such as `vaulta`. It sets the defaults for `url` and `contract`, and makes the client
   * refuse a node of any other chain.
   */
  chain?: ChainName;
  /**
   * A second node, as an address or a WharfKit provider, to check the first node's answers against. Choose a node that
   * someone else runs. `review` reports a disagreement as a finding. `draft`, `draftSteps`, `prepareProposal`,
   * `prepareSend`, `prepareApproval`, `verify` and `prepareDeployment` reject unless the second node agrees.
   */
  crossCheck?: string | APIProvider;
  /**
   * A history API, as an address or a WharfKit provider: a Hyperion, or a node with the trace API. `history` and
   * `ledger` need it. With it, `review` and `watch` also tell how a proposal ended, and whether a proposal repeats one
   * that was already executed.
   */
  history?: string | APIProvider;
  /** Called with a warning that does not stop the call, such as that the node is behind. Show it to the user. */
  onWarning?(warning: Warning): void;
}

/**
 * A client for one multisig contract on one chain. The contract can be cyber.msig or a stock eosio.msig.
 *
 * Every call reads the current state of the chain. Only `send` and `sendThrough` change it. A call that fails rejects
 * with an `InputError`, a `RefusedError` or a `NodeError`.
 *
 * A permission is written `account@permission`. Where a method takes a permission, an account name alone means its
 * `active` permission.
 *
 * @example
 * ```ts
 * const vaulta = new MsigClient({ chain: 'vaulta' });
 * console.log(renderReview(await vaulta.review({ proposer: 'alice', proposal_name: 'rent' })));
 * ```
 */
export class MsigClient {
  /** Builds the contract's actions, to pass to `send` or to any wallet. */
  readonly actions: MsigActions;
  /** The account of the multisig contract. */
  readonly contract: string;
  private readonly node: NodeConnection;
  private readonly second: NodeConnection | undefined;
  private readonly historyApi: Endpoint | undefined;
  private readonly providerOf: (source: string | APIProvider) => APIProvider;
  private historyCache: HistoryCache | undefined;
  private sentCount = 0;

  /**
   * Creates a client. It makes no request until you call a method. Throws an `InputError` for an invalid option.
   *
   * @example
   * ```ts
   * const local = new MsigClient({ url: 'http://127.0.0.1:8888', onWarning: ({ text }) => console.warn(text) });
   * ```
   */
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
      const advice = `Check ${setting}. If it is correct, try again later or use a different server.`;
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
    this.historyApi =
      history === undefined ? undefined : connect(providerOf(history), 'The history API', wording.history);
    this.second = second && { endpoint: connect(second, 'The second node', "the second node's address") };
  }

  /**
   * Builds the actions for a common task, such as a payment or a change of signers, and checks them against the chain.
   * Returns the `actions`, the same actions as the text of a `file`, and `messages` to show to the user.
   * Nothing is proposed yet: pass the actions to `prepareProposal`.
   *
   * @param options `after` gives earlier actions of the same proposal. The result then begins with those actions.
   * @example
   * ```ts
   * const pay = await client.draft({ kind: 'transfer', from: 'multisig', to: 'fund', quantity: '10.0000 SYS' });
   * const both = await client.draft({ kind: 'members', level: 'multisig', add: ['dave'] }, { after: pay.actions });
   * ```
   */
  async draft(request: DraftRequest, options: DraftOptions = {}): Promise<Draft> {
    // Modules are loaded on first use, here and below, so that a program which only reads starts sooner.
    const { draft } = await import('./compose/draft.js');
    return draft(this.context(), request, options, { second: this.second, history: this.historyApi });
  }

  /**
   * Drafts several steps of one proposal. Each step starts from the state that the earlier steps would leave.
   * Returns one result for each step: its own `actions`, `summary` and `messages`, or an `error`. The steps after a
   * failed step are drafted without it, so check every result.
   *
   * @example
   * ```ts
   * const steps = await client.draftSteps([
   *   { kind: 'transfer', from: 'multisig', to: 'fund', quantity: '10.0000 SYS' },
   *   { kind: 'members', level: 'multisig@active', add: ['dave'] },
   * ]);
   * for (const step of steps) console.log('error' in step ? step.error.message : step.summary);
   * ```
   */
  async draftSteps(requests: readonly StepRequest[], options: DraftOptions = {}): Promise<DraftedStep[]> {
    const { draftSteps } = await import('./compose/draft.js');
    return draftSteps(this.context(), requests, options, { second: this.second, history: this.historyApi });
  }

  /**
   * Returns the account's ABI, or null if it has no readable ABI. Use it to build a form for a `call` draft.
   *
   * @param options With `after`, returns the ABI as those actions would leave it.
   * @example
   * ```ts
   * const token = await client.abi('eosio.token');
   * console.log(token?.actions.map(({ name }) => String(name)));
   * ```
   */
  async abi(account: string, options: DraftOptions = {}): Promise<ABI | null> {
    const [name, earlier] = [parseName(account), await this.earlier(options)];
    await earlier.account(name);
    return (await earlier.schema(name))?.abi ?? null;
  }

  /**
   * Returns a permission's threshold, keys, accounts and waits, or null if the account has no such permission.
   * Rejects if the account does not exist.
   *
   * @param options With `after`, returns the permission as those actions would leave it.
   * @example
   * ```ts
   * const active = await client.authority('multisig@active');
   * console.log(active?.threshold, active?.accounts);
   * ```
   */
  async authority(level: string, options: DraftOptions = {}): Promise<Authority | null> {
    const { actor, permission } = splitLevel(parseLevel(level));
    return (
      (await (await this.earlier(options)).account(actor)).permissions.get(permission)?.authority ?? null
    );
  }

  /**
   * Returns the next step in turning an account into a multisig with the `setup` draft: `active`, `trial` or `owner`.
   * Returns null once the setup is finished. That does not mean that the account is safe, so also call `checkUp`.
   *
   * @example
   * ```ts
   * const step = await client.setupStep('multisig');
   * console.log(step === null ? 'The setup is finished.' : `The next step is ${step}.`);
   * ```
   */
  async setupStep(account: string): Promise<SetupStep | null> {
    const name = parseActor(account);
    const { setupStepOf } = await import('./compose/kinds/setup.js');
    return setupStepOf(name, await requireAccount(this.context().view, name));
  }

  /**
   * Returns a proposal name that the proposer is not using, such as `payroll.mar`. The name is the first 7 characters of
   * `stem`, the current month and, if needed, one more letter. Returns undefined if all 26 such names are in use.
   *
   * @example
   * ```ts
   * const name = await client.freeName('alice', 'payroll');
   * if (name) await client.prepareProposal({ proposer: 'alice', name, actions });
   * ```
   */
  async freeName(proposer: string, stem: string): Promise<string | undefined> {
    const name = parseActor(proposer);
    const { freeName } = await import('./compose/free-name.js');
    return freeName(await this.store(), name, stem);
  }

  /**
   * Returns, for each of the contract's actions, the account's permissions that may sign it. The answer depends on the
   * account's permission links. `owner` comes last in each list.
   *
   * @example
   * ```ts
   * const { approve } = await client.allowedSigners('bob');
   * console.log(approve); // ['bob@active', 'bob@owner']
   * ```
   */
  async allowedSigners(account: string): Promise<AllowedSigners> {
    return allowedSigners(this.context(), parseActor(account));
  }

  /** @internal Returns whether the contract can store declines and descriptions, which a stock eosio.msig cannot. */
  async extras(): Promise<Store['extras']> {
    return (await this.store()).extras;
  }

  /** @internal Returns the hash of the stored proposal with this name, or null if there is none. */
  async openHash(id: ProposalId): Promise<string | null> {
    const parsed = parseProposalId(id);
    const proposal = await (await this.store()).find(parsed);
    return proposal ? hashOf(proposal) : null;
  }

  /** @internal Returns a value that changes when a transaction with these actions runs. */
  async affectedState(actions: readonly Action[]): Promise<string> {
    const { affectedState } = await import('./send/affected-state.js');
    return affectedState(this.context(), actions);
  }

  /**
   * Reviews actions that you want to send directly, without a proposal. Returns their `effects` and `findings`, and
   * `signable`, the actions to pass to `send`. Nothing is sent.
   *
   * @param actions WharfKit actions, or the contents of one or more files of actions.
   * @example
   * ```ts
   * const { findings, signable } = await client.prepareSend(actions);
   * if (findings.length === 0) await client.send(signable, signer);
   * ```
   */
  async prepareSend(actions: ActionSource): Promise<PreparedSend> {
    const { prepareSend } = await import('./compose/preview.js');
    return prepareSend(this.context(), actions, this.second);
  }

  /**
   * Builds a `propose` action, and rejects if the requested approvals could not pass the proposal. Returns the `action`
   * to send, the proposal's `hash`, and the `effects` and `findings` that its review will show. If the actions would
   * fail now, that is reported in `warnings`. Nothing is sent.
   *
   * @example
   * ```ts
   * const prepared = await client.prepareProposal({ proposer: 'alice', name: 'rent', actions, expires: '3d' });
   * if (prepared.warnings.length === 0) await client.send([prepared.action], signer);
   * ```
   */
  async prepareProposal(request: ProposalRequest): Promise<PreparedProposal> {
    parseLevel(request.proposer);
    parseName(request.name);
    const { prepareProposal } = await import('./compose/preview.js');
    return prepareProposal(await this.store(), request, this.second);
  }

  /**
   * Returns the actions that approve a proposal. Nothing is sent. Prefer this to `actions.approve`, because it also:
   * - asks the second node, if `crossCheck` is set;
   * - first withdraws an invalidated approval, which a stock eosio.msig requires;
   * - compares the hash itself and calls `onWarning`, if the contract is so old that it ignores the hash.
   *
   * @param signer The permission that approves. It must be exactly one of the requested permissions.
   * @param hash The hash from the review that the signer read.
   * @example
   * ```ts
   * await client.send(await client.prepareApproval(id, 'bob@active', review.hash), signer);
   * ```
   */
  async prepareApproval(id: ProposalId, signer: string, hash: Checksum256Type): Promise<Action[]> {
    // Building the action rejects bad input before any request is made. `prepareDecline` does the same.
    this.actions.approve(id, signer, hash);
    if (this.second) requireAgreement((await this.review(id, { isQuick: true })).cross_check);
    const store = await this.store();
    const actions = await approvalActions(store, parseProposalId(id), parseLevel(signer), hash);
    if (!store.checksHash) this.node.warn?.({ code: 'hash_ignored', text: ignoredHashWords(store) });
    return actions;
  }

  /**
   * Returns an `exec` action to send after the signer's approval, in the same transaction. `actions` is empty, and
   * `notes` says why, if the proposal would not be ready, if that cannot be checked, or if the signer may not sign
   * `exec`. The result does not include the approval itself. Nothing is sent.
   *
   * @example
   * ```ts
   * const approval = await client.prepareApproval(id, 'bob', review.hash);
   * const exec = await client.prepareExecAfter(id, 'bob');
   * await client.send([...approval, ...exec.actions], signer);
   * ```
   */
  async prepareExecAfter(id: ProposalId, signer: string): Promise<Vote> {
    const [parsed, level] = [parseProposalId(id), parseLevel(signer)];
    return execAfter(await Store.openAt(this.context(), parsed), parsed, level);
  }

  /**
   * Returns the `actions` that decline a proposal, and `notes` for the signer. Nothing is sent.
   * A stock eosio.msig cannot record a decline. There the actions only withdraw the signer's approval, and the call
   * rejects if the signer has not approved.
   *
   * @param reason At most 256 bytes. It is public.
   * @example
   * ```ts
   * const decline = await client.prepareDecline(id, 'bob', 'The amount is wrong');
   * await client.send(decline.actions, signer);
   * ```
   */
  async prepareDecline(id: ProposalId, signer: string, reason?: string): Promise<Vote> {
    this.actions.decline(id, signer, reason);
    return declineActions(await this.store(), parseProposalId(id), parseLevel(signer), reason);
  }

  /**
   * Returns what a signer needs to decide on a proposal, as plain JSON: its decoded `actions`, its `effects`, the
   * `findings` to check, its `approvals`, its `state` and its `hash`. `renderReview` turns the result into text.
   *
   * Rejects with the code `proposal_not_found` if the proposal does not exist. With the `history` option, the error's
   * `advice` then says what the history API shows about how the proposal ended.
   *
   * @example
   * ```ts
   * const rent = await client.review({ proposer: 'alice', proposal_name: 'rent' });
   * console.log(renderReview(rent));
   * const dangers = rent.findings.filter(({ severity }) => severity === 'danger');
   * ```
   */
  async review(id: ProposalId, options: ReviewOptions = {}): Promise<Review> {
    const [context, parsed] = [this.context(), parseProposalId(id)];
    const review = await reviewProposal(context, parsed, options, this.second).catch(
      async (error: unknown) => {
        if (!this.historyApi || (error as RefusedError).code !== 'proposal_not_found') throw error;
        const { shownSince: since = options.since, previous, hash } = options;
        const ending = await this.ending({
          ...parsed,
          since,
          hash: previous?.hash ?? hash,
          seenAt: previous?.now,
        });
        const gone = refused('proposal_not_found', (error as RefusedError).message, ending?.sentences);
        throw Object.assign(gone.causedBy(error), { outcome: ending?.outcome }) satisfies GoneError;
      },
    );
    if (!this.historyApi || options.isQuick) return review;
    const [{ HistoryCache }, { withHistory }] = await Promise.all([
      import('./activity/history/cache.js'),
      import('./review/with-history.js'),
    ]);
    this.historyCache ??= new HistoryCache(this.historyApi);
    return withHistory(
      review,
      this.historyCache.timelines(() => this.store(), options.since),
      options.patience,
    );
  }

  /** @internal Says how a proposal ended. Returns undefined without a history API. */
  async ending(query: EndingQuery): Promise<EndingAdvice | undefined> {
    if (!this.historyApi) return undefined;
    const { endingAdvice } = await import('./activity/history/ending.js');
    return endingAdvice(await this.store(), this.historyApi, query);
  }

  /**
   * Returns a timeline for each past or open proposal, oldest first: who proposed, approved, declined and ended it.
   * It needs the `history` option. The result's `since`, `until` and `notes` say which period was really searched.
   *
   * @example
   * ```ts
   * const { proposals } = await client.history({ proposer: 'alice', since: '7d' });
   * for (const { proposal_name, outcome } of proposals) console.log(proposal_name, outcome);
   * ```
   */
  async history({ proposer, proposal_name, since }: HistoryQuery = {}): Promise<ProposalHistory> {
    const api = this.requireHistoryApi('proposals');
    const query = {
      since,
      proposer: proposer === undefined ? undefined : parseName(proposer),
      proposal_name: proposal_name === undefined ? undefined : parseName(proposal_name, true),
    };
    const { readHistory } = await import('./activity/history/history.js');
    return readHistory(await this.store(), api, query);
  }

  /**
   * Returns the token transfers into and out of the account, oldest first, with totals. A transfer that a proposal made
   * names that proposal. It needs the `history` option. Read the result's `notes`, which say what may be missing.
   *
   * @example
   * ```ts
   * const ledger = await client.ledger('multisig', { since: '30d' });
   * const csv = await ledgerCsv(ledger);
   * ```
   */
  async ledger(account: string, query: LedgerQuery = {}): Promise<Ledger> {
    const [name, api] = [parseActor(account), this.requireHistoryApi('transfers')];
    const { readLedger } = await import('./treasury/ledger/ledger.js');
    return readLedger(await this.store(), api, name, query);
  }

  /**
   * Polls the node, and calls `onEvent` when a proposal that concerns the account needs its approval, becomes ready, is
   * about to expire, expires or ends. It first reports the proposals that are already open.
   * The promise resolves when `signal` is aborted. If the node goes down later, the watch calls `onWarning` and goes on.
   *
   * @example
   * ```ts
   * const signal = AbortSignal.timeout(60_000);
   * await client.watch('bob', ({ event, proposal_name }) => console.log(event, proposal_name), { signal });
   * ```
   */
  async watch(
    account: string,
    onEvent: (event: WatchEvent) => void,
    { signal }: WatchOptions = {},
  ): Promise<void> {
    const name = parseActor(account);
    const { Watch } = await import('./activity/watch/watch.js');
    return new Watch(await this.store(), name, onEvent, this.historyApi, signal).run();
  }

  /**
   * Returns the stored proposals of one proposer, or of all proposers, including expired ones. Each entry has the
   * proposal's state and a one-line summary. The summary is not a review, so call `review` before you approve.
   *
   * @param progress Called with the number of proposers read so far, and their total.
   * @example
   * ```ts
   * for (const { proposal_name, state } of await client.list('alice')) console.log(proposal_name, state);
   * ```
   */
  async list(proposer?: string, progress?: Progress): Promise<Summary[]> {
    const only = proposer === undefined ? undefined : parseName(proposer);
    return listProposals(await this.store(SCAN_WIDTH), only, progress);
  }

  /**
   * Returns the unexpired proposals that request this account's approval and do not have it yet.
   * Anyone can request an approval, so an entry may come from a stranger.
   *
   * @param progress Called with the number of proposers read so far, and their total.
   * @param onFound Called with each entry as soon as it is found.
   * @param options With `all`, also returns the proposals that the account has approved or proposed.
   * @example
   * ```ts
   * for (const entry of await client.inbox('bob')) console.log(entry.proposer, entry.proposal_name, entry.levels);
   * ```
   */
  async inbox(
    account: string,
    progress?: Progress,
    onFound?: (entry: InboxEntry) => void,
    options?: InboxOptions,
  ): Promise<InboxEntry[]> {
    const name = parseActor(account);
    return readInbox(await this.store(SCAN_WIDTH), name, progress, onFound, options);
  }

  /**
   * Returns the unexpired proposals whose actions use this account's authority, with the ready ones first. Each entry
   * says whose approval is `missing`, and which other proposals it `conflicts` with.
   * Pass the multisig account here. For the proposals that wait for one signer, use `inbox`.
   *
   * @param progress Called with the number of proposers read so far, and their total.
   * @param options With `expired`, also returns the signers' proposals that expired in the last 90 days.
   * @example
   * ```ts
   * for (const entry of await client.queue('multisig')) console.log(entry.proposal_name, entry.state, entry.missing);
   * ```
   */
  async queue(account: string, progress?: Progress, options?: QueueOptions): Promise<QueueEntry[]> {
    const name = parseActor(account);
    const { readQueue } = await import('./activity/queue/queue.js');
    return readQueue(await this.store(SCAN_WIDTH), name, progress, options);
  }

  /**
   * Returns an overview of a treasury account: its `holdings`, its `queue` of proposals, who controls it, and `findings`
   * about its control and holdings. With the `history` option, `ledger` has its recent transfers.
   *
   * @param progress Called with the number of proposers read so far, and their total.
   * @example
   * ```ts
   * const { holdings, queue, findings } = await client.account('multisig', { tokens: ['tethertether'] });
   * ```
   */
  async account(
    account: string,
    options: AccountOptions = {},
    progress?: Progress,
  ): Promise<AccountOverview> {
    const name = parseActor(account);
    const { readOverview } = await import('./treasury/overview.js');
    return readOverview(await this.store(SCAN_WIDTH), this.historyApi, name, options, progress);
  }

  /**
   * Returns the account's token balances, staked tokens and RAM. It is quicker than `account`, because it does not
   * search for proposals. It reads the chain's own tokens, and any other token contracts that you name in `options`.
   *
   * @example
   * ```ts
   * const { holdings } = await client.holdings('multisig', { tokens: ['tethertether'] });
   * for (const { balance, contract } of holdings) console.log(balance, contract);
   * ```
   */
  async holdings(account: string, options: HoldingsOptions = {}): Promise<Holdings> {
    const name = parseActor(account);
    const { readHoldings } = await import('./treasury/holdings.js');
    return readHoldings(this.context().view, name, options);
  }

  /**
   * Checks how the account's permissions are set up, and returns the findings. It warns if one key, account or contract
   * can bypass the multisig, and if losing one signer would lock the account.
   *
   * @example
   * ```ts
   * for (const { severity, text } of await client.checkUp('multisig')) console.log(severity, text);
   * ```
   */
  async checkUp(account: string): Promise<AccountFinding[]> {
    const name = parseActor(account);
    const { checkUp } = await import('./treasury/checkup/checkup.js');
    return checkUp(this.context().view, name, this.contract);
  }

  /**
   * Returns who controls the account: each of its permissions, with its permission links and its tree of signers.
   * `is_whole` is false if there were too many signers to read them all.
   *
   * @example
   * ```ts
   * const { permissions } = await client.control('multisig');
   * for (const { tally } of permissions) console.log(tally.level, tally.threshold, tally.members);
   * ```
   */
  async control(account: string): Promise<AccountControl> {
    const { controlOf } = await import('./activity/accounts.js');
    return controlOf(this.context().view, parseName(account));
  }

  /**
   * Returns up to 50 permissions of other accounts that list this account as a signer, or null if the node does not
   * answer that query. Any account can list any other without its consent.
   *
   * @example
   * ```ts
   * const multisigs = await client.memberships('bob');
   * console.log(multisigs ?? 'This node cannot tell.');
   * ```
   */
  async memberships(account: string): Promise<Level[] | null> {
    const { permissionsThatList } = await import('./activity/accounts.js');
    return permissionsThatList(this.context().view, parseName(account));
  }

  /**
   * Returns the id of the node's chain as hex. A wallet needs it to sign.
   *
   * @example
   * ```ts
   * const chainId = await client.chainId();
   * ```
   */
  async chainId(): Promise<string> {
    return (await this.context().view.info()).chainId;
  }

  /**
   * Returns the ids of the expired proposals that are still stored. Anyone may cancel them, which frees their RAM.
   *
   * @param progress Called with the number of proposers read so far, and their total.
   * @param among Checks only these proposals, instead of all.
   * @example
   * ```ts
   * const cancels = (await client.expired()).map((each) => client.actions.cancel(each, 'bob'));
   * if (cancels.length > 0) await client.send(cancels, signer);
   * ```
   */
  async expired(progress?: Progress, among?: readonly ProposalId[]): Promise<ProposalId[]> {
    return findExpired(await this.store(SCAN_WIDTH), progress, among?.map(parseProposalId));
  }

  /**
   * Compares the code and ABI on the contract's account with a local build. Returns whether each matches, whether the
   * account is privileged, and which permissions can replace the contract. A mismatch does not make the call reject.
   *
   * @example
   * ```ts
   * const { code_matches, abi_matches, controllers } = await client.verify({ wasm, abi });
   * ```
   */
  async verify(build: Contract): Promise<Verification> {
    const context = this.context();
    const verification = await verify(context, build);
    requireAgreement(this.second && (await crossCheck(context.view, this.second)));
    return verification;
  }

  /**
   * Returns the `actions` that deploy a build to the contract's account, and the result of `verify` as `current`.
   * Actions that would change nothing are left out, so the list may be empty. Nothing is sent.
   *
   * @param privileged Also makes the account privileged, which needs the authority of `eosio`.
   * @example
   * ```ts
   * const deployment = await client.prepareDeployment({ wasm, abi });
   * if (deployment.actions.length > 0) await client.send(deployment.actions, signer);
   * ```
   */
  async prepareDeployment(
    build: Contract,
    privileged = false,
  ): Promise<{ actions: Action[]; current: Verification }> {
    const current = await this.verify(build);
    return { actions: deploymentActions(current, build, privileged), current };
  }

  /**
   * Signs the actions as one transaction, sends it, and by default waits until it is in a block. Returns a receipt.
   * Its `confirmed` is false if you chose not to wait, or if the node offers no way to check.
   *
   * Rejects with a `LostWriteError` if the transaction was sent but its result is unknown. Do not send the actions again
   * until you have looked that transaction up, because they could run twice.
   *
   * @param signer Has the keys. Use `keySigner` or `keosdSigner`, or write your own.
   * @example
   * ```ts
   * const receipt = await client.send(actions, signer, { wait: 'final' });
   * console.log(receipt.transactionId, receipt.irreversible);
   * ```
   */
  async send(actions: readonly Action[], signer: Signer, options: SendOptions = {}): Promise<SendReceipt> {
    const context = this.context();
    if (options.resourceProvider !== undefined) {
      return this.sendWithWallet(context, actions, await keyWallet(context, actions, signer), options);
    }
    // The lifetime varies, so that the same actions sent twice in one block are not refused as a duplicate transaction.
    const lifetime = SENT_LIFETIME + (this.sentCount++ % 60);
    return signAndSend(context, withPayer(options, actions, context), signer, lifetime, waitOf(options));
  }

  /**
   * Like `send`, but a wallet signs the transaction. Returns the same receipt, and can reject with a `LostWriteError`.
   * The signed transaction is checked before it is sent: the wallet may add only actions that pay for resources.
   * A fee is refused unless it is within `maxFee` and `onFee` returns true.
   *
   * @example
   * ```ts
   * const receipt = await client.sendThrough(actions, wallet, {
   *   maxFee: '0.5',
   *   onFee: (fee) => confirm(`Pay a fee of ${fee.total}?`),
   * });
   * ```
   */
  async sendThrough(
    actions: readonly Action[],
    wallet: Wallet,
    options: WalletOptions = {},
  ): Promise<SendReceipt> {
    return this.sendWithWallet(this.context(), actions, wallet, options);
  }

  /**
   * Checks whether there is enough CPU, NET and RAM to send the actions. Returns the `shortages` that it found and, if
   * possible, a `purchase` that would fix them. Call it before you open a wallet. Nothing is sent.
   *
   * @example
   * ```ts
   * const { shortages } = await client.checkResources(actions);
   * for (const { text } of shortages) console.log(text);
   * ```
   */
  async checkResources(actions: readonly Action[], options: PayerOption = {}): Promise<ResourceCheck> {
    return (await this.handover(actions, options)).resources();
  }

  /**
   * Has the node run the actions without signatures and then discard the result. Returns a receipt, or rejects with a
   * `RefusedError` if the actions fail. Nothing changes on chain. To see what the actions would do, use `prepareSend`.
   *
   * @example
   * ```ts
   * const { ramDelta } = await client.dryRun([client.actions.exec(id, 'bob')]);
   * ```
   */
  async dryRun(actions: readonly Action[], options: PayerOption = {}): Promise<Receipt> {
    const context = this.context();
    return dryRunUnsigned(context, withPayer(options, actions, context));
  }

  /**
   * Returns the actions as an unsigned WharfKit transaction, to be signed and sent elsewhere. It expires in 59 minutes.
   *
   * @example
   * ```ts
   * const transaction = await client.unsigned(actions);
   * console.log(JSON.stringify(transaction));
   * ```
   */
  async unsigned(actions: readonly Action[], options: PayerOption = {}): Promise<Transaction> {
    return (await this.handover(actions, options)).unsigned();
  }

  /**
   * Returns a signing request link for the actions, which a wallet opens to sign and send them. It is an `esr:` link for
   * Anchor, or with `wallet: 'webauth'` a `proton:` link for WebAuth.
   *
   * @example
   * ```ts
   * const link = await client.signingRequest([client.actions.approve(id, 'bob', review.hash)]);
   * ```
   */
  async signingRequest(
    actions: readonly Action[],
    options: PayerOption & { wallet?: SigningRequestWallet } = {},
  ): Promise<string> {
    return (await this.handover(actions, options)).signingRequest(options.wallet);
  }

  /** @internal Runs the checks before signing once, for a front end that needs several of the three results above. */
  async handover(actions: readonly Action[], options: PayerOption = {}): Promise<Handover> {
    return prepareHandover(this.context(), actions, options);
  }

  private async sendWithWallet(
    context: MsigContext,
    actions: readonly Action[],
    wallet: Wallet,
    options: WalletOptions,
  ): Promise<SendReceipt> {
    const { resourceProvider: source } = options;
    const resourceProvider =
      source === undefined ? undefined : at(this.wording.provider, () => this.providerOf(source));
    const { sendThrough } = await import('./send/wallet.js');
    return sendThrough(context, actions, wallet, { ...options, resourceProvider, wait: waitOf(options) });
  }

  private async earlier(options: DraftOptions): Promise<EarlierActions> {
    const { beginDraft } = await import('./compose/draft.js');
    return (await beginDraft(this.context(), options)).earlier;
  }

  private requireHistoryApi(subject: string): Endpoint {
    if (this.historyApi) return this.historyApi;
    throw badInput('no_history', `A history API is needed to read past ${subject}, and none is set.`, [
      `Give the address of a Hyperion, or of a node with the trace API, with ${this.wording.history}.`,
    ]);
  }

  private store(maxInFlight?: number): Promise<Store> {
    return Store.open(this.context(maxInFlight));
  }

  private context(maxInFlight?: number): MsigContext {
    return { view: new ChainView(this.node, maxInFlight), contract: this.contract, wording: this.wording };
  }
}
