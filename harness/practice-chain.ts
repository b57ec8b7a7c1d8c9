// What `npm run node` starts, and what the guides run against: a real chain, a wallet, and a folder to work in.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ABI, PrivateKey } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import {
  abiAction,
  authority,
  keyAuthority,
  newAccount,
  setContract,
  updateAuth,
} from '../src/antelope/builders.js';
import { shellQuote } from '../src/antelope/text.js';
import { ROOT } from './paths.js';
import { COMMAND } from './cli.js';
import { MSIG, padWasm, TOKEN } from './contracts.js';
import type { Contract } from './contracts.js';
import { startCleos } from './node/cleos.js';
import { NodeChain } from './node/node-chain.js';
import { olderPeer } from './node/peers.js';
import { writeLauncher } from './process.js';
import { scratchFolder } from './scratch.js';
import { setUpStory } from './story-chain.js';

/** Each of these accounts gets a key of its own, or else the check-up would rightly say that one key controls them all. */
const ACCOUNTS_WITH_OWN_KEY = ['alice', 'bob', 'carol', 'dave', 'guard', 'fund'];

export const PRACTICE_ACCOUNTS = `alice, bob, carol, dave, guard   people, each with a key of their own
multisig, vault                  treasuries that need two of alice@msig, bob@msig and carol@active
fund                             an account that one key controls
mytoken                          a contract that multisig controls
cyber.msig, eosio.msig           this project's contract, and an older stock eosio.msig`;

export interface PracticeChain {
  chain: NodeChain;
  /** Shell commands that point `cyber-msig` and `cleos` at the chain, and change to the working folder. */
  shellSetup: string;
  stop(): void;
}

function accountActions(): Action[] {
  const pay = (to: string) =>
    abiAction(TOKEN.abi, 'eosio.token', 'transfer', 'multisig', {
      from: 'multisig',
      to,
      quantity: '100.0000 SYS',
      memo: 'Opening balance',
    });
  return [
    pay('fund'),
    pay('vault'),
    ...setContract('mytoken', TOKEN),
    updateAuth('vault', authority(2, ['alice@msig', 'bob@msig', 'carol@active'])),
    updateAuth('mytoken', authority(1, ['multisig'])),
  ];
}

/** These come last, because they take the accounts away from the chain's key. */
function handOverActions(keys: Map<string, PrivateKey>): Action[] {
  const toOwnKeys = [...keys].flatMap(([name, key]) =>
    [...(name === 'alice' || name === 'bob' ? ['msig'] : []), 'active', 'owner'].map((permission) =>
      updateAuth(`${name}@${permission}`, keyAuthority(key.toPublic())),
    ),
  );
  const toSigners = ['multisig', 'vault', 'mytoken'].map((name) =>
    updateAuth(`${name}@owner`, authority(1, [name])),
  );
  return [...toOwnKeys, ...toSigners];
}

function writeBuild(folder: string, name: string, { wasm, abi }: Contract): void {
  mkdirSync(folder);
  writeFileSync(join(folder, `${name}.wasm`), wasm);
  writeFileSync(join(folder, `${name}.abi`), JSON.stringify(abi, null, 2));
}

/** The guides write files, so they get a folder of their own, outside the project. */
function workingFolder(keys: Map<string, PrivateKey>): string {
  const folder = scratchFolder();
  for (const name of ['keys', 'node_modules']) mkdirSync(join(folder, name));
  for (const name of ['build', 'examples', 'node_modules/@wharfkit']) {
    symlinkSync(join(ROOT, name), join(folder, name));
  }
  symlinkSync(ROOT, join(folder, 'node_modules/cyber.msig'));
  for (const [name, key] of keys) {
    writeFileSync(join(folder, `keys/${name}.key`), `${key.toWif()}\n`, { mode: 0o600 });
  }
  // The second version of the token has the same code with padding, and an ABI without `retire`.
  const actions = TOKEN.abi.actions.filter(({ name }) => name !== 'retire');
  writeBuild(join(folder, 'mytoken-v2'), 'mytoken', {
    wasm: padWasm(TOKEN.wasm, TOKEN.wasm.length + 100),
    abi: ABI.from({ ...TOKEN.abi.toJSON(), actions }),
  });
  writeBuild(join(folder, 'old-msig'), 'eosio.msig', olderPeer().contract);
  return folder;
}

export async function startPracticeChain(port?: number): Promise<PracticeChain> {
  const chain = await NodeChain.start(port);
  const keys = new Map(ACCOUNTS_WITH_OWN_KEY.map((name) => [name, PrivateKey.generate('K1')]));
  await setUpStory(chain, { 'cyber.msig': MSIG, 'eosio.msig': olderPeer().contract });
  await chain.push(['dave', 'vault', 'mytoken'].map((name) => newAccount(name, chain.key.toPublic())));
  await chain.push(accountActions());
  await chain.push(handOverActions(keys));

  const allKeys = [chain.key, ...keys.values()];
  const tools = await startCleos(chain, allKeys);
  writeLauncher(tools.folder, 'cyber-msig', [process.execPath, COMMAND]);
  const shellSetup = [
    `export CYBER_MSIG_URL=${chain.url}`,
    `export CYBER_MSIG_KEY=${allKeys.map((key) => key.toWif()).join(',')}`,
    `export PATH=${shellQuote(tools.folder)}:"$PATH"`,
    `cd ${shellQuote(workingFolder(keys))}`,
  ].join('\n');
  return { chain, shellSetup, stop: () => [tools, chain].forEach((daemon) => daemon.stop()) };
}
