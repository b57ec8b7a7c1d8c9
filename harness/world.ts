import { TimePointSec, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { expect } from 'chai';
import {
  abiAction,
  authority,
  keyAuthority,
  linkAuth,
  newAccount,
  setContract,
  setPriv,
  updateAuth,
} from '../src/antelope/builders.js';
import { call, ramUsage, rawRows, Refusal } from './chain.js';
import type { ActionTrace, Chain } from './chain.js';
import { MSIG, TOKEN } from './contracts.js';
import type { Contract } from './contracts.js';
import { ProposalHandle } from './proposal.js';
import { balanceOf } from './story-chain.js';

export const SECOND = 1000;
export const HOUR = 3600 * SECOND;

export interface WorldOptions {
  contract?: Contract;
  /** An account to create for the contract, in place of a generated one. */
  account?: string;
  privileged?: boolean;
}

export interface Draft {
  proposer?: string;
  name?: string;
  requested?: string[];
  actions?: Action[];
  /** In seconds, counted from the start of the chain's current second. */
  expiresIn?: number;
  delay?: number;
  description?: string;
  /** Other fields of the transaction. */
  fields?: object;
}

/** Writes a number in base 26, with the letters a to z, for use in an account name. */
export function letters(value: number, length = 3): string {
  const digits = [...value.toString(26).padStart(length, '0')];
  return digits.map((digit) => String.fromCharCode(97 + parseInt(digit, 26))).join('');
}

let worlds = 0;

/**
 * A set of accounts for one test, with its own contract and token, under names that no other test uses.
 * `multisig` has 100 tokens and needs two of alice@msig, bob@msig and carol@active. Dave is not a signer.
 */
export class World {
  private readonly suffix = letters(worlds++);
  readonly alice = this.name('alice');
  readonly bob = this.name('bob');
  readonly carol = this.name('carol');
  readonly dave = this.name('dave');
  readonly multisig = this.name('multisig');
  readonly fund = this.name('fund');
  readonly token = this.name('token');
  readonly signers = [`${this.alice}@msig`, `${this.bob}@msig`, `${this.carol}@active`] as const;
  readonly contract: string;
  private readonly publicKey: string;

  private constructor(
    readonly chain: Chain,
    account?: string,
  ) {
    this.contract = account ?? this.name('msig');
    this.publicKey = String(chain.key.toPublic());
  }

  static async create(chain: Chain, options: WorldOptions = {}): Promise<World> {
    const world = new World(chain, options.account);
    const { alice, bob, carol, dave, multisig, fund, token, contract, signers } = world;
    const supply = '100.0000 SYS';
    const accounts = [alice, bob, carol, dave, multisig, fund, token, contract];
    await chain.push(accounts.map((name) => newAccount(name, world.publicKey)));
    await chain.push([
      ...setContract(contract, options.contract ?? MSIG),
      setPriv(contract, options.privileged ?? true),
      ...setContract(token, TOKEN),
      abiAction(TOKEN.abi, token, 'create', token, { issuer: multisig, maximum_supply: supply }),
      abiAction(TOKEN.abi, token, 'issue', multisig, { to: multisig, quantity: supply, memo: '' }),
      ...signers
        .slice(0, 2)
        .flatMap((signer) => [updateAuth(signer, world.byKey), linkAuth(signer, contract)]),
      updateAuth(multisig, authority(2, [...signers])),
    ]);
    return world;
  }

  /** An authority whose only signer is the chain's key. */
  get byKey(): object {
    return keyAuthority(this.publicKey);
  }

  name(role: string): string {
    return `${role}.${this.suffix}`;
  }

  push(...actions: Action[]): Promise<ActionTrace[]> {
    return this.chain.push(actions);
  }

  /** Pushes in transactions that are small enough for a node's CPU limit. */
  async pushMany(actions: Action[], perTransaction = 50): Promise<void> {
    for (let i = 0; i < actions.length; i += perTransaction) {
      await this.push(...actions.slice(i, i + perTransaction));
    }
  }

  async createAccounts(roles: string[]): Promise<string[]> {
    const names = roles.map((role) => this.name(role));
    await this.pushMany(names.map((name) => newAccount(name, this.publicKey)));
    return names;
  }

  /** Replaces the signers of `multisig` with this many new accounts of weight 1, and returns their permissions. */
  async setCouncil(size: number, threshold: number): Promise<string[]> {
    const members = await this.createAccounts(Array.from({ length: size }, (_, i) => `m${letters(i)}`));
    await this.push(updateAuth(this.multisig, authority(threshold, members)));
    return members.map((member) => `${member}@active`);
  }

  transfer(amount = 10, memo = '', from = this.multisig): Action {
    const data = { from, to: this.fund, quantity: `${amount.toFixed(4)} SYS`, memo };
    return abiAction(TOKEN.abi, this.token, 'transfer', from, data);
  }

  /** An action of the contract under test. */
  action(name: string, signer: string | string[], data: object): Action {
    return abiAction(MSIG.abi, this.contract, name, signer, data);
  }

  invalidate(account: string): Promise<ActionTrace[]> {
    return this.push(this.action('invalidate', account, { account }));
  }

  /** A proposal that is not on the chain yet. By default alice asks all three to send the fund 10 tokens. */
  async draft(draft: Draft = {}): Promise<ProposalHandle> {
    const start = Math.floor((await this.chain.now()) / SECOND);
    const transaction = Transaction.from({
      expiration: TimePointSec.from(start + (draft.expiresIn ?? 3600)),
      ref_block_num: 0,
      ref_block_prefix: 0,
      delay_sec: draft.delay ?? 0,
      actions: draft.actions ?? [this.transfer()],
      ...draft.fields,
    });
    const { proposer = this.alice, name = 'sendtofund', requested = [...this.signers], description } = draft;
    return new ProposalHandle(this, { proposer, name, requested, transaction, description });
  }

  async propose(draft: Draft = {}): Promise<ProposalHandle> {
    const proposal = await this.draft(draft);
    await proposal.propose();
    return proposal;
  }

  /** A proposal that alice and bob have approved. */
  async approved(draft: Draft = {}): Promise<ProposalHandle> {
    const proposal = await this.propose(draft);
    await proposal.approve(this.signers[0], this.signers[1]);
    return proposal;
  }

  balance(account = this.fund): Promise<number> {
    return balanceOf(this.chain, account, this.token);
  }

  /** Returns every row of the contract and the token, and the RAM usage of each account that pays for a row. */
  async snapshot(): Promise<Record<string, unknown>> {
    const snapshot: Record<string, unknown> = {};
    for (const code of [this.contract, this.token]) {
      const { rows } = await call(this.chain.provider, 'get_table_by_scope', { code, limit: 1000 });
      for (const { scope, table, payer, count } of rows) {
        // The first release's ABI does not name the 2018 table, and the token's `stat` has a symbol for a scope.
        const readable = table !== 'approvals' && table !== 'stat';
        snapshot[`${code}/${scope}/${table}`] = readable
          ? await rawRows(this.chain, code, scope, table)
          : count;
        snapshot[payer] ??= await ramUsage(this.chain, payer);
      }
    }
    return snapshot;
  }

  /** Expects the attempt to be refused with this text, and to leave tables, balances and RAM as they were. */
  async refuses(attempt: () => Promise<unknown>, text: string): Promise<void> {
    const before = await this.snapshot();
    const outcome = await attempt().then(
      () => 'accepted',
      (error: unknown) => {
        if (error instanceof Refusal) return error.message;
        throw error;
      },
    );
    expect(outcome).to.include(text);
    expect(await this.snapshot()).to.deep.equal(before);
  }
}
