// The demo takes a proposal from propose to exec on the emulator. Every result that it shows is read from the chain.
import { PrivateKey } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { Emulator } from '../emulator/emulator.js';
import { EmulatorProvider } from '../emulator/provider.js';
import { keySigner, MSIG_ABI, MsigClient, RefusedError } from '../index.js';
import type { Review, Summary } from '../index.js';
import { abiAction, keyAuthority, updateAuth } from '../internal.js';
import { castTransactions, CONTRACT, deploymentTransactions, TOKEN } from './cast.js';
import { CLAIM, savingsTransactions } from './savings.js';

export interface Step {
  title: string;
  refusal?: { message: string; advice: readonly string[] };
  review?: Review;
  /** Absent while no proposal is open. */
  proposal?: Summary;
  balances?: Record<string, string>;
}

const ID = { proposer: 'alice', proposal_name: 'sendtofund' };

const TRANSFER = JSON.stringify({
  account: TOKEN,
  name: 'transfer',
  authorization: ['multisig@active'],
  data: { from: 'multisig', to: 'fund', quantity: '250.0000 SYS', memo: 'first tranche' },
});

class Stage {
  readonly steps: Step[] = [];
  readonly keys = [PrivateKey.generate('K1')];
  readonly client: MsigClient;
  private readonly emulator: Emulator;
  private readonly provider: EmulatorProvider;

  constructor() {
    const key = String((this.keys[0] as PrivateKey).toPublic());
    this.emulator = new Emulator(key);
    this.provider = new EmulatorProvider(this.emulator);
    this.client = new MsigClient({ provider: this.provider });
    for (const actions of [
      ...castTransactions(key),
      ...deploymentTransactions(key),
      ...savingsTransactions(key),
    ]) {
      this.emulator.transact(actions, [key]);
    }
  }

  /** Sends the actions, records the proposal's state, and moves the clock on by a minute. */
  async play(title: string, actions: Action[], extra: Partial<Step> = {}): Promise<Step> {
    const step: Step = { title, ...extra };
    try {
      if (actions.length > 0) await this.client.send(actions, keySigner(this.keys));
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      step.refusal = { message: error.message, advice: error.advice };
    }
    [step.proposal] = await this.client.list(ID.proposer);
    this.emulator.advance(60_000);
    this.steps.push(step);
    return step;
  }

  async balances(): Promise<Record<string, string>> {
    const entries = ['multisig', 'fund'].map(async (scope) => {
      const params = { code: TOKEN, scope, table: 'accounts', json: true };
      const { json } = await this.provider.call({ path: '/v1/chain/get_table_rows', params });
      return [scope, json.rows[0]?.balance ?? 'nothing'];
    });
    return Object.fromEntries(await Promise.all(entries));
  }
}

export async function playStory(): Promise<Step[]> {
  const stage = new Stage();
  const { client } = stage;
  const { actions } = client;
  const exec = actions.exec(ID, 'bob');

  await stage.play(
    'The treasury is the account multisig. Its active permission needs two of three signers: alice@msig, bob@msig and carol@active.',
    [],
    {
      balances: await stage.balances(),
    },
  );
  const { action, hash } = await client.prepareProposal({
    proposer: 'alice',
    name: ID.proposal_name,
    actions: TRANSFER,
    description: 'Seed the fund',
  });
  await stage.play('Alice proposes a transfer from multisig to fund, and names the proposal sendtofund.', [
    action,
  ]);
  await stage.play("Alice approves. Her approval includes the proposal's hash.", [
    actions.approve(ID, 'alice@msig', hash),
  ]);
  await stage.play('Bob reviews the proposal.', [], { review: await client.review(ID) });
  // The library always includes the hash in an approval, but other wallets may leave it out.
  const level = { actor: 'bob', permission: 'msig' };
  await stage.play('Bob approves with a wallet that leaves out the hash, which the contract also accepts.', [
    abiAction(MSIG_ABI, CONTRACT, 'approve', 'bob@msig', { ...ID, level }),
  ]);
  await stage.play('Alice changes her mind, and withdraws her approval.', [
    actions.unapprove(ID, 'alice@msig'),
  ]);
  await stage.play('Bob tries to execute the proposal with only his own approval.', [exec]);
  await stage.play('Carol approves.', [actions.approve(ID, 'carol', hash)]);
  // Carol replaces the key before she invalidates. In the other order, the thief could approve again in between.
  const newKey = PrivateKey.generate('K1');
  await stage.play('Carol learns that her key was stolen, and replaces it.', [
    updateAuth('carol', keyAuthority(newKey.toPublic())),
  ]);
  stage.keys.push(newKey);
  await stage.play(
    'Carol invalidates all her earlier approvals, because the thief may have approved something.',
    [actions.invalidate('carol')],
  );
  await stage.play("Bob tries to execute again, but Carol's approval no longer counts.", [exec]);
  await stage.play('Carol approves again, with her new key.', [actions.approve(ID, 'carol', hash)]);
  (await stage.play('Bob executes the proposal.', [exec])).balances = await stage.balances();
  const claim = await client.prepareProposal({ proposer: 'alice', ...CLAIM, name: ID.proposal_name });
  const last = await stage.play(
    'Alice reuses the name for a new proposal, which claims interest from a savings contract. The proposal contains no transfer, but the dry run shows that it would empty a balance.',
    [claim.action],
  );
  last.review = await client.review(ID);
  return stage.steps;
}
