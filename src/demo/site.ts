// The chain behind `web --demo`: six proposals to read, and a key for every signer.
import { ABI, PrivateKey, Transaction } from '@wharfkit/antelope';
import type { Action, APIProvider, TransactionType } from '@wharfkit/antelope';
import { tokenContract } from '../artifacts/contracts.js';
import { Emulator } from '../emulator/emulator.js';
import { EmulatorProvider } from '../emulator/provider.js';
import { keySigner, MsigClient } from '../index.js';
import type { DraftRequest } from '../index.js';
import { authority, DEFAULT_TIMEOUT_MS, newAccount, updateAuth } from '../internal.js';
import { castTransactions, CONTRACT, deploymentTransactions, TOKEN } from './cast.js';
import { CLAIM, savingsTransactions } from './savings.js';

const SIGNERS = ['bob@msig', 'alice@msig', 'carol@active', 'alice@active', 'bob@active'];
const STAFF = { dana: '42.5', emil: '38', farida: '51.25', georg: '38', hana: '44', ivan: '29.75' };

/** Its clock follows this machine's. */
function liveProvider(emulator: Emulator): APIProvider {
  const provider = new EmulatorProvider(emulator);
  return {
    call(request) {
      emulator.advance(Math.max(0, Date.now() - emulator.time));
      return provider.call(request);
    },
  };
}

async function fill(client: MsigClient, send: (...actions: Action[]) => Promise<unknown>): Promise<void> {
  async function propose(
    name: string,
    description: string,
    drafts: DraftRequest[],
    approvers: string[],
    delay?: string,
  ) {
    const files = await Promise.all(drafts.map(async (draft) => (await client.draft(draft)).file));
    const { action, hash } = await client.prepareProposal({
      proposer: 'alice',
      name,
      description,
      actions: files,
      delay,
    });
    const id = { proposer: 'alice', proposal_name: name };
    await send(action, ...approvers.map((level) => client.actions.approve(id, level, hash)));
    return id;
  }
  const pay = (to: string, quantity: string, memo: string): DraftRequest => ({
    kind: 'transfer',
    from: 'multisig',
    to,
    quantity,
    memo,
  });
  const rows = Object.entries(STAFF).map(([name, amount]) => `${name},${amount} SYS,March`);
  const { abi, wasm } = tokenContract();
  // A custom section makes it another build of the same code.
  const build = {
    name: 'token',
    wasm: Buffer.concat([wasm, Buffer.of(0, 3, 2, 0x76, 0x32)]),
    abi: ABI.from({ ...abi.toJSON(), actions: abi.actions.filter(({ name }) => name !== 'retire') }),
  };

  await send(
    client.actions.exec(
      await propose(
        'deposit',
        'The deposit for the office',
        [pay('fund', '20 SYS', 'Deposit')],
        ['alice@msig', 'carol'],
      ),
      'carol',
    ),
  );
  await propose('rent', 'March rent', [pay('fund', '120 SYS', 'Invoice 0311')], ['alice@msig']);
  await propose(
    'payroll',
    'March salaries',
    [{ kind: 'payroll', from: 'multisig', file: `to,quantity,memo\n${rows.join('\n')}` }],
    [],
  );
  await propose(
    'upgrade',
    'Token, version 2: retire is no longer offered',
    [{ kind: 'contract', account: TOKEN, build }],
    ['carol'],
  );
  await propose(
    'reserve',
    'To the reserve, after a day for objections',
    [pay('fund', '300 SYS', 'Reserve')],
    ['alice@msig', 'carol'],
    '1d',
  );
  await send((await client.prepareProposal({ proposer: 'alice', ...CLAIM })).action);
  const seat: DraftRequest = { kind: 'members', level: 'multisig', add: ['caro1=2'] };
  await propose(
    'expenses',
    "Refund of Carol's travel expenses",
    [pay('caro1', '8.4 SYS', 'Travel'), seat],
    ['alice@msig'],
  );
}

export async function demoSite() {
  const key = PrivateKey.generate('K1');
  const publicKey = String(key.toPublic());
  const emulator = new Emulator(publicKey);
  const extras = [
    ...[...Object.keys(STAFF), 'caro1'].map((name) => newAccount(name, publicKey)),
    updateAuth(TOKEN, authority(1, ['multisig'])),
  ];
  for (const actions of [
    ...castTransactions(publicKey),
    ...deploymentTransactions(publicKey),
    ...savingsTransactions(publicKey),
    extras,
  ]) {
    emulator.transact(actions, [publicKey]);
  }
  const provider = liveProvider(emulator);
  const client = new MsigClient({ provider });
  await fill(client, (...actions) => client.send(actions, keySigner([key])));
  const chainId = await client.chainId();
  return {
    providers: new Map([
      ['node', provider],
      ['history', provider],
    ]),
    setup: {
      url: '',
      contract: CONTRACT,
      history: '',
      served: { timeout: DEFAULT_TIMEOUT_MS, signers: SIGNERS },
    },
    sign: (transaction: unknown) => [
      String(key.signDigest(Transaction.from(transaction as TransactionType).signingDigest(chainId))),
    ],
  };
}
