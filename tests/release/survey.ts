// Lists the public interface of a built checkout, one fact per line.
// To record a release: npx tsx tests/release/survey.ts CHECKOUT > tests/release/COMMIT.txt
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Transaction } from '@wharfkit/antelope';
import ts from 'typescript';
import { cleanEnv } from '../../harness/cli.js';
import { MSIG } from '../../harness/contracts.js';
import { run } from '../../harness/process.js';
import { serve } from '../../harness/server.js';
import { setUpStory } from '../../harness/story-chain.js';
import {
  abiAction,
  authority,
  keyAuthority,
  newAccount,
  rawAction,
  setCode,
  updateAuth,
} from '../../src/antelope/builders.js';
import { EmulatedChain } from '../support/emulated-chain.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Every exported name, with the members and the numbers of arguments that its type allows. */
function* declarations(path) {
  const program = ts.createProgram([path], {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
  });
  const checker = program.getTypeChecker();
  for (const alias of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))) {
    yield `type ${alias.name}`;
    const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(alias));
    if (!type.isClassOrInterface()) continue;
    for (const member of type.getProperties()) {
      if (ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.Private) continue;
      yield `type ${alias.name}.${member.name}`;
      for (const { parameters, minArgumentCount } of checker.getTypeOfSymbol(member).getCallSignatures()) {
        for (let n = minArgumentCount; n <= parameters.length; n++) {
          yield `type ${alias.name}.${member.name} takes ${n}`;
        }
      }
    }
  }
}

async function* library(root, { exports }) {
  for (const path of Object.keys(exports)) yield `entry ${path}`;
  yield* declarations(join(root, exports['.'].types));
  for (const [name, value] of Object.entries(await import(pathToFileURL(join(root, exports['.'].default))))) {
    yield `export ${name} ${typeof value}`;
  }
}

async function* contract(root) {
  const { structs, actions, tables, action_results } = readJson(
    join(root, 'build/cyber.msig/cyber.msig.abi'),
  );
  for (const { name, base, fields } of structs) {
    for (const [i, field] of fields.entries()) yield `abi ${name}(${base})[${i}] ${field.name} ${field.type}`;
    // Any field added later must be an extension, or data that was encoded earlier would no longer decode.
    yield `abi ${name} requires ${fields.filter(({ type }) => !type.endsWith('$')).length}`;
  }
  for (const { name, type, result_type } of [...actions, ...tables, ...action_results]) {
    yield `abi ${name} is ${type ?? result_type}`;
  }
  const wasm = readFileSync(join(root, 'build/cyber.msig/cyber.msig.wasm'));
  for (const text of Object.values(await import(pathToFileURL(join(root, 'assembly/errors.ts'))))) {
    // The compiler leaves out a segment's last zero.
    if (wasm.includes(Buffer.from(text, 'utf16le').subarray(0, -1))) yield `error ${text}`;
  }
}

async function* grammar(command) {
  const names = (await command(['--help'])).stdout.match(/(?<=^ {2})(?!help)[a-z]+(?= )/gm);
  for (const name of names) {
    const { stdout } = await command([name, '--help']);
    yield `subcommand ${name}`;
    for (const flag of stdout.match(/(?<=^ {2}(-\w, )?)--[a-z-]+( <)?/gm)) {
      yield `flag ${name} ${flag.replace('<', 'VALUE')}`;
    }
  }
}

function* fields(value, path = '') {
  yield `${path} ${value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value}`;
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    yield* fields(inner, Array.isArray(value) ? `${path}[]` : `${path}.${key}`);
  }
}

/** Runs a script that covers the subcommands, the ways to deliver a transaction, and the exit statuses. */
async function* behaviour(command) {
  const chain = new EmulatedChain();
  await setUpStory(chain, { 'cyber.msig': MSIG });
  await chain.push([newAccount('teammsig', chain.key.toPublic())]);
  const server = await serve(
    chain,
    async ({ name }) => void (name === 'get_info' && (await chain.wait(500))),
  );
  const losing = await serve(
    chain,
    ({ name, response }) => name.startsWith('send_') && Boolean(response.destroy()),
  );
  const env = { CYBER_MSIG_URL: server.url, CYBER_MSIG_KEY: chain.key.toWif() };
  const vault = { signer: 'multisig' };
  const inner = abiAction(MSIG.abi, 'cyber.msig', 'propose', 'multisig', {
    proposer: 'multisig',
    proposal_name: 'inner',
    requested: [],
    trx: Transaction.from({
      expiration: 0,
      ref_block_num: 0,
      ref_block_prefix: 0,
      actions: [rawAction('fund', 'note', 'fund', '01')],
    }),
  });
  const input = JSON.stringify([
    setCode('multisig', MSIG.wasm),
    updateAuth(
      'multisig',
      { ...authority(1, ['alice@msig'], [[60, 1]]), keys: keyAuthority(chain.key.toPublic()).keys },
      vault,
    ),
    inner,
  ]);
  let hash;
  for (const step of [
    'propose alice big - --description text --delay 1m --expires 1h --request alice@msig bob@msig',
    'review alice big',
    'approve alice big alice@msig --hash HASH',
    'approve alice big bob@msig --hash HASH',
    'review alice big',
    'propose alice pay examples/transfer.json',
    'inbox bob',
    'approve alice pay bob@msig',
    ...['--dry-run', '--unsigned', '--esr', ''].map((how) => `approve alice pay bob@msig --hash HASH ${how}`),
    'exec alice pay bob',
    'unapprove alice pay bob@msig',
    'approve alice pay bob@msig --hash HASH',
    'approve alice pay carol --hash HASH',
    'list',
    'exec alice pay bob',
    'review alice pay',
    'cancel alice big alice',
    'invalidate carol',
    'invalidate carol --url LOSING',
    'propose alice old examples/transfer.json --expires 30s',
    ...['--unsigned', '--dry-run', ''].map((how) => `sweep bob ${how}`),
    'verify --contract teammsig',
    'deploy --contract teammsig --privileged',
    'deploy --contract teammsig',
    'verify --contract teammsig',
    'demo',
  ]) {
    if (step.startsWith('sweep')) await chain.wait(60_000);
    const args = step.replace('HASH', hash).replace('LOSING', losing.url).trim().split(' ');
    const { status, stdout } = await command([...args, '--json'], { env, input });
    const value = JSON.parse(stdout);
    hash = value.hash ?? hash;
    yield `status ${step.trim()}: ${status}`;
    for (const field of fields(value)) yield `json ${args[0]} ${field}`;
  }
  [server, losing].forEach(({ close }) => close());
}

export async function survey(root) {
  const manifest = readJson(join(root, 'package.json'));
  const command = (args, { env, input } = {}) =>
    run(process.execPath, [join(root, manifest.bin['cyber-msig']), ...args], {
      cwd: root,
      env: cleanEnv(env),
      input,
    });
  const facts = new Set();
  for (const part of [library(root, manifest), contract(root), grammar(command), behaviour(command)]) {
    for await (const fact of part) facts.add(fact);
  }
  return [...facts].sort();
}

if (process.argv[1] === import.meta.filename) {
  console.log((await survey(resolve(process.argv[2]))).join('\n'));
}
