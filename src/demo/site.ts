// The chain behind `web --demo`: a treasury with a month of history, proposals to read, and a key for every signer.
import { ABI, PrivateKey, Transaction } from '@wharfkit/antelope';
import type { Action, TransactionType } from '@wharfkit/antelope';
import { tokenContract } from '../artifacts/contracts.js';
import { Emulator } from '../emulator/emulator.js';
import { keySigner, MsigClient } from '../index.js';
import type { DraftRequest } from '../index.js';
import { authority, DEFAULT_TIMEOUT_MS, keyAuthority, newAccount, updateAuth } from '../internal.js';
import { castTransactions, CONTRACT, deploymentTransactions, TOKEN } from './cast.js';
import { DAY_MS, PAST_DAYS, pastTransactions } from './past.js';
import { CLAIM, savingsTransactions } from './savings.js';
import { DemoServices } from './services.js';

const SIGNERS = [
  'bob@msig',
  'alice@msig',
  'carol@active',
  'alice@active',
  'bob@active',
  'fund@owner',
  'multisig@owner',
];
const MEMBERS = {
  alice: ['msig', 'active', 'owner'],
  bob: ['msig', 'active', 'owner'],
  carol: ['active', 'owner'],
};
const STAFF = { dana: '42.5', emil: '38', farida: '51.25', georg: '38', hana: '44', ivan: '29.75' };
// This leaves little enough free RAM to trigger a warning, but enough for every proposal here.
const TREASURY_RAM = { ramQuota: 65_536, ramUsage: 59_400 };

async function addOpenProposals(
  client: MsigClient,
  send: (...actions: Action[]) => Promise<unknown>,
): Promise<void> {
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
  // An extra custom section gives the same code a different hash.
  const build = {
    name: 'token',
    wasm: Buffer.concat([wasm, Buffer.of(0, 3, 2, 0x76, 0x32)]),
    abi: ABI.from({ ...abi.toJSON(), actions: abi.actions.filter(({ name }) => name !== 'retire') }),
  };

  await propose('rent', 'March rent', [pay('fund', '120 SYS', 'Invoice 0311')], ['alice@msig']);
  await propose(
    'payroll',
    'March salaries',
    [{ kind: 'payroll', from: 'multisig', file: `to,quantity,memo\n${rows.join('\n')}` }],
    [],
  );
  const upgrade = await propose(
    'upgrade',
    'Token version 2, which removes the retire action',
    [{ kind: 'contract', account: TOKEN, build }],
    ['carol'],
  );
  await send(client.actions.decline(upgrade, 'alice@msig', 'We still need retire for the buyback'));
  await propose(
    'reserve',
    'Move funds to the reserve, after one day for objections',
    [pay('fund', '300 SYS', 'Reserve')],
    ['alice@msig', 'carol'],
    '1d',
  );
  await send((await client.prepareProposal({ proposer: 'alice', ...CLAIM })).action);
  const addImpostor: DraftRequest = { kind: 'members', level: 'multisig', add: ['caro1=2'] };
  await propose(
    'expenses',
    "Refund of Carol's travel expenses",
    [pay('caro1', '8.4 SYS', 'Travel'), addImpostor],
    ['alice@msig'],
  );
}

export async function demoSite() {
  const [key, now] = [PrivateKey.generate('K1'), Date.now()];
  const publicKey = String(key.toPublic());
  const emulator = new Emulator(publicKey, now - (PAST_DAYS + 2) * DAY_MS);
  const provider = new DemoServices(emulator);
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
    provider.transact(actions, publicKey);
  }
  for (const [daysAgo, actions] of pastTransactions(publicKey, now)) {
    emulator.advance(Math.max(0, now - daysAgo * DAY_MS - emulator.time));
    provider.transact(actions, publicKey);
  }

  // Each signer gets a separate key. Otherwise the check-up would warn that one key controls all of them.
  const keys = new Map(Object.keys(MEMBERS).map((name) => [name, PrivateKey.generate('K1')]));
  const keyOf = (actor: string) => keys.get(actor) ?? key;
  const changes = Object.entries(MEMBERS).flatMap(([name, permissions]) =>
    permissions.map((permission) =>
      updateAuth(`${name}@${permission}`, keyAuthority(keyOf(name).toPublic())),
    ),
  );
  provider.transact(changes, publicKey);
  Object.assign(emulator.state.account('multisig'), TREASURY_RAM);

  const client = new MsigClient({ provider });
  await addOpenProposals(client, (...actions) => client.send(actions, keySigner([...keys.values()])));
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
      served: {
        timeout: DEFAULT_TIMEOUT_MS,
        signers: SIGNERS,
        treasuries: [{ account: 'multisig', tokens: ['usd.token', 'savings'] }],
      },
    },
    sign(json: unknown) {
      const transaction = Transaction.from(json as TransactionType);
      const signer = String(transaction.actions[0]?.authorization[0]?.actor);
      return [String(keyOf(signer).signDigest(transaction.signingDigest(chainId)))];
    },
  };
}
