import type { Action, APIProvider, Checksum256Type, Transaction } from '@wharfkit/antelope';
import type { Contract } from './antelope/builders.js';
import { parseLevel, parseName } from './antelope/names.js';
import type { Receipt } from './chain/answers.js';
import { Endpoint } from './chain/endpoint.js';
import { HttpProvider } from './chain/http.js';
import type { Signer } from './chain/signers.js';
import { buildTransaction } from './chain/transaction.js';
import { ChainView } from './chain/view.js';
import { DEFAULT_TIMEOUT_MS, DEFAULT_URL } from './proposals/defaults.js';
import { deploymentActions, verify } from './proposals/deployment.js';
import type { Verification } from './proposals/deployment.js';
import { MsigActions, parseProposalId } from './proposals/msig-actions.js';
import type { ProposalId } from './proposals/msig-actions.js';
import type { PreparedProposal, ProposalRequest } from './proposals/prepare.js';
import { findExpired, listProposals, readInbox } from './proposals/scan.js';
import type { InboxEntry, Progress, Summary } from './proposals/scan.js';
import { preflight } from './proposals/send/preflight.js';
import { signAndSend, tryUnsigned } from './proposals/send/send.js';
import { sortBallot } from './proposals/standing.js';
import { Store } from './proposals/store.js';
import type { Target } from './proposals/target.js';
import { PLAIN_WORDING } from './proposals/wording.js';
import type { Wording } from './proposals/wording.js';
import { reviewProposal } from './review/review.js';
import type { Review } from './review/types.js';

// In seconds. The longer one stays within the hour that chains allow.
const SENT_LIFETIME = 120;
const UNSIGNED_LIFETIME = 3540;

export interface ClientOptions {
  /** The node. By default, http://127.0.0.1:8888. */
  url?: string;
  /** A WharfKit provider to use in place of `url` and `timeout`. */
  provider?: APIProvider;
  /** The contract's account. By default, cyber.msig. */
  contract?: string;
  /** For each request, in milliseconds. */
  timeout?: number;
}

/**
 * One multisig contract on one chain: cyber.msig, or a stock eosio.msig. Every call reads the chain afresh,
 * and rejects with an `InputError`, a `RefusedError` or a `NodeError`.
 */
export class MsigClient {
  /** Builds the contract's actions, to pass to `send` or to any wallet. */
  readonly actions: MsigActions;
  readonly contract: string;
  private readonly node: Endpoint;
  private sent = 0;

  constructor(options?: ClientOptions);
  /** @internal For our own front ends. */
  constructor(options: ClientOptions, wording: Wording);
  constructor(
    { url = DEFAULT_URL, provider, contract, timeout = DEFAULT_TIMEOUT_MS }: ClientOptions = {},
    private readonly wording: Wording = PLAIN_WORDING,
  ) {
    this.actions = new MsigActions(contract);
    this.contract = this.actions.contract;
    const source = provider ?? new HttpProvider(url, timeout);
    const title = source instanceof HttpProvider ? `The node at ${source.url}` : 'The node';
    this.node = new Endpoint(
      source,
      title,
      `Check ${wording.node}, or try again later or with another node.`,
    );
  }

  /** Builds a `propose` action, after checking that the proposal could pass and run. */
  async prepareProposal(request: ProposalRequest): Promise<PreparedProposal> {
    parseLevel(request.proposer);
    parseName(request.name);
    // Loaded on use, here and below, so that a program which only reads starts sooner.
    const { prepareProposal } = await import('./proposals/prepare.js');
    return prepareProposal(await this.store(), request);
  }

  /** The `approve` action. For a stock eosio.msig, an invalidated approval is withdrawn first, as it demands. */
  async prepareApproval(id: ProposalId, signer: string, hash: Checksum256Type): Promise<Action[]> {
    const approve = this.actions.approve(id, signer, hash);
    const store = await this.store();
    if (store.dialect === 'cyber.msig') return [approve];
    const { proposer, proposal_name } = parseProposalId(id);
    const [[row], invalidations] = await Promise.all([
      store.approvalsRows(proposer, proposal_name),
      store.invalidations(),
    ]);
    const isVoid = sortBallot(row, invalidations).invalidated.some(
      ({ level }) => level === parseLevel(signer),
    );
    return isVoid ? [this.actions.unapprove(id, signer), approve] : [approve];
  }

  /** All that a signer needs in order to decide. `renderReview` turns it into text. */
  async review(id: ProposalId): Promise<Review> {
    const parsed = parseProposalId(id);
    return reviewProposal(await this.store(), parsed);
  }

  /** The stored proposals of one proposer, or of all. */
  async list(proposer?: string, progress?: Progress): Promise<Summary[]> {
    const only = proposer === undefined ? undefined : parseName(proposer);
    return listProposals(await this.store(), only, progress);
  }

  /** The unexpired proposals that ask for this account's approval, and do not have it. */
  async inbox(account: string, progress?: Progress): Promise<InboxEntry[]> {
    const name = parseName(account);
    return readInbox(await this.store(), name, progress);
  }

  /** The proposals that anyone may cancel. */
  async expired(progress?: Progress): Promise<ProposalId[]> {
    return findExpired(await this.store(), progress);
  }

  /** Compares the contract's account with a build. */
  verify(build: Contract): Promise<Verification> {
    return verify(this.target(), build);
  }

  /** The actions that would bring the account to this build, and how it stands now. */
  async prepareDeployment(
    build: Contract,
    privileged = false,
  ): Promise<{ actions: Action[]; current: Verification }> {
    const current = await this.verify(build);
    return { actions: deploymentActions(current, build, privileged), current };
  }

  /** Signs and sends, once. If the answer is lost, it rejects with a `LostWriteError`. */
  send(actions: readonly Action[], signer: Signer): Promise<Receipt> {
    // Lifetimes vary, so that an action repeated within one block makes a transaction of its own.
    const lifetime = SENT_LIFETIME + (this.sent++ % 60);
    return signAndSend(this.target(), actions, signer, lifetime);
  }

  /** Has the node run the actions without signatures, and keep nothing. */
  dryRun(actions: readonly Action[]): Promise<Receipt> {
    return tryUnsigned(this.target(), actions);
  }

  /** A transaction to be signed elsewhere, within the hour. */
  async unsigned(actions: readonly Action[]): Promise<Transaction> {
    const target = this.target();
    await preflight(target, actions);
    return buildTransaction(target.view, actions, UNSIGNED_LIFETIME);
  }

  /** An `esr:` link for a wallet such as Anchor. */
  async signingRequest(actions: readonly Action[]): Promise<string> {
    const target = this.target();
    await preflight(target, actions);
    const { signingRequest } = await import('./chain/signing-request.js');
    return signingRequest((await target.view.info()).chainId, actions);
  }

  private store(): Promise<Store> {
    return Store.open(this.target());
  }

  private target(): Target {
    return { view: new ChainView(this.node), contract: this.contract, wording: this.wording };
  }
}
