// A chain like a public one: eosio.system with its RAM market, elected producers, and a node that only serves the API.
import type { Action } from '@wharfkit/antelope';
import { systemAction } from '../../src/antelope/abi/system.js';
import {
  abiAction,
  authority,
  keyAuthority,
  level,
  newAccount,
  setContract,
  setPriv,
  updateAuth,
} from '../../src/antelope/builders.js';
import type { Contract } from '../../src/index.js';
import { call } from '../chain.js';
import { TOKEN } from '../contracts.js';
import { letters } from '../world.js';
import { NodeChain } from './node-chain.js';
import type { ApiNode } from './nodeos.js';
import { systemContract } from './tools.js';

const HOUSE = 'bpay names ram ramfee rex reserv saving stake token vpay'
  .split(' ')
  .map((name) => `eosio.${name}`);
const SEATS = 21;
const CANDIDATES = 32;
const SUPPLY = 1_000_000_000;

const tokens = (amount: number): string => `${amount.toFixed(4)} EOS`;

export class PublicChain {
  private readonly system = systemContract('eosio.system');
  api!: ApiNode;

  private constructor(
    readonly producer: NodeChain,
    /** Sorted by votes, highest first. */
    readonly candidates: string[],
  ) {}

  /** @param contracts Each is deployed privileged, and controlled by the producers. */
  static async start(contracts: Record<string, Contract>): Promise<PublicChain> {
    const candidates = Array.from({ length: CANDIDATES }, (_, i) => `producer.${letters(i)}`);
    const chain = new PublicChain(await NodeChain.start(0, candidates), candidates);
    await chain.boot(contracts);
    await chain.elect();
    const handOver = (account: string, to: string) =>
      ['active', 'owner'].map((name) => updateAuth(`${account}@${name}`, authority(1, [to])));
    await chain.producer.push([...Object.keys(contracts).flatMap((account) => handOver(account, 'eosio'))]);
    // The harness keeps eosio@owner, to create accounts.
    await chain.producer.push([updateAuth('eosio', authority(1, ['eosio.prods']))]);
    chain.api = await chain.producer.startApiNode();
    return chain;
  }

  /** Creates an account that buys its RAM, stakes the given amount for each of CPU and NET, and has the given balance. */
  async createAccount(name: string, { stake = 0, balance = 0, ram = 20_000 } = {}): Promise<void> {
    const key = keyAuthority(this.producer.key.toPublic());
    await this.producer.push([
      systemAction('newaccount', level('eosio@owner'), { creator: 'eosio', name, owner: key, active: key }),
      this.buyRam(name, ram),
      ...(stake > 0 ? [this.stake(name, stake)] : []),
      ...(balance > 0 ? [this.transfer('bank', name, balance)] : []),
    ]);
  }

  buyRam(receiver: string, bytes: number): Action {
    return this.systemAction('buyrambytes', 'bank', { payer: 'bank', receiver, bytes });
  }

  /** Gives the account this many staked tokens for each of CPU and NET. */
  stake(receiver: string, amount: number): Action {
    const [stake_net_quantity, stake_cpu_quantity] = [tokens(amount), tokens(amount)];
    return this.systemAction('delegatebw', 'bank', {
      from: 'bank',
      receiver,
      stake_net_quantity,
      stake_cpu_quantity,
      transfer: true,
    });
  }

  /** Offers half of the chain's CPU and NET for rent. Its fees go to REX, which must hold tokens first. */
  async openPowerup(): Promise<void> {
    const [amount, from] = [tokens(1000), 'smallvoter'];
    const resource = {
      current_weight_ratio: 5e14,
      target_weight_ratio: 5e14,
      assumed_stake_weight: 1e12,
      exponent: 2,
      decay_secs: 86_400,
      min_price: tokens(25_000),
      max_price: tokens(75_000),
    };
    const args = { net: resource, cpu: resource, powerup_days: 1, min_powerup_fee: tokens(0.01) };
    await this.producer.push([
      this.buyRam('eosio.reserv', 10_000),
      this.transfer('bank', from, 1000),
      this.systemAction('deposit', from, { owner: from, amount }),
      this.systemAction('buyrex', from, { from, amount }),
      this.systemAction('cfgpowerup', 'eosio@owner', { args }),
    ]);
  }

  transfer(from: string, to: string, amount: number): Action {
    return abiAction(TOKEN.abi, 'eosio.token', 'transfer', from, {
      from,
      to,
      quantity: tokens(amount),
      memo: '',
    });
  }

  stop(): void {
    this.api?.stop();
    this.producer.stop();
  }

  private systemAction(name: string, signer: string, data: object): Action {
    return abiAction(this.system.abi, 'eosio', name, signer, data);
  }

  /** Accounts that are made before eosio.system keep unlimited resources. */
  private async boot(contracts: Record<string, Contract>): Promise<void> {
    const { producer, candidates } = this;
    const names = [...HOUSE, 'bank', ...candidates, ...Object.keys(contracts)];
    await producer.push(names.map((name) => newAccount(name, producer.key.toPublic())));
    for (const [account, contract] of Object.entries(contracts)) {
      await producer.push([...setContract(account, contract), setPriv(account)]);
    }
    await producer.push([
      ...setContract('eosio.token', TOKEN),
      abiAction(TOKEN.abi, 'eosio.token', 'create', 'eosio.token', {
        issuer: 'eosio',
        maximum_supply: tokens(10 * SUPPLY),
      }),
      abiAction(TOKEN.abi, 'eosio.token', 'issue', 'eosio', {
        to: 'eosio',
        quantity: tokens(SUPPLY),
        memo: '',
      }),
      this.transfer('eosio', 'bank', SUPPLY),
    ]);
    await producer.push(setContract('eosio', this.system));
    await producer.push([this.systemAction('init', 'eosio', { version: 0, core: '4,EOS' })]);
  }

  /** Producers are elected once 15% of the supply has voted. A voter has 30 votes, so the last two candidates get none. */
  private async elect(): Promise<void> {
    const { producer, candidates } = this;
    const producer_key = producer.key.toPublic();
    await producer.push(
      candidates.map((name) =>
        this.systemAction('regproducer', name, { producer: name, producer_key, url: '', location: 0 }),
      ),
    );
    const votes = [];
    for (const [voter, stake, count] of [
      ['smallvoter', 1000, 30],
      ['largevoter', SUPPLY / 10, SEATS],
    ] as const) {
      await this.createAccount(voter, { stake });
      votes.push(
        this.systemAction('voteproducer', voter, { voter, proxy: '', producers: candidates.slice(0, count) }),
      );
    }
    await producer.push(votes);
    for (let blocks = 0; blocks < 240; blocks++) {
      const { permissions } = await call(producer.provider, 'get_account', { account_name: 'eosio.prods' });
      if (permissions[0].required_auth.accounts.length === SEATS) return;
      await producer.wait(500);
    }
    throw new Error('The producers did not take their seats.');
  }
}
