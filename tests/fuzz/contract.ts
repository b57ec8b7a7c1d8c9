// Mutated and random action data for the contract's parsers.
import assert from 'node:assert/strict';
import { ABIDecoder, Serializer, Transaction } from '@wharfkit/antelope';
import fc from 'fast-check';
import * as errors from '../../assembly/errors.js';
import { Refusal } from '../../harness/chain.js';
import { MSIG } from '../../harness/contracts.js';
import { ProposalHandle } from '../../harness/proposal.js';
import { World } from '../../harness/world.js';
import { rawAction } from '../../src/antelope/builders.js';
import { ActionContext } from '../../src/emulator/context.js';
import { EmulatedChain } from '../support/emulated-chain.js';
import { Tally } from '../support/tally.js';
import { edits, mutate } from './mutations.js';

const OWN_ERRORS = Object.values(errors);
// Data that is well formed can still name the wrong signer, the wrong hash, or a permission that does not exist.
const HOST_REFUSALS = ['missing_auth_exception', 'crypto_api_exception', 'permission_query_exception'];
const TOKENS = [
  '00',
  '01',
  '7f',
  '80',
  'ff',
  '8000',
  '8100',
  '8001',
  'ffffffff0f',
  'ffffffff1f',
  '8080808001',
];

const size = fc.oneof(fc.nat(6), fc.constantFrom(127, 128, 129));
const shapes = fc.record({
  actions: fc.array(fc.record({ size, signers: fc.constantFrom(1, 1, 1, 2) }), {
    minLength: 1,
    maxLength: 4,
  }),
  delay: fc.constantFrom(0, 0, 1, 127, 128),
  max_net_usage_words: fc.constantFrom(0, 128, 2 ** 32 - 1),
  description: fc.option(fc.string({ unit: 'binary', maxLength: 30, size: 'max' }), {
    nil: undefined,
    freq: 2,
  }),
});
const cases = fc.record({
  name: fc.constantFrom(
    ...Array(6).fill('propose'),
    'approve',
    'unapprove',
    'unapprove',
    'cancel',
    'exec',
    'invalidate',
    'status',
  ),
  shape: shapes,
  edits: edits(TOKENS.map((hex) => Buffer.from(hex, 'hex'))),
  noise: fc.oneof(
    { weight: 9, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 100, size: 'max' }) },
  ),
});

/** Decodes the data with WharfKit. Returns undefined unless the result encodes back to the same bytes. */
function canonical(type, data) {
  try {
    // WharfKit would drop a byte-order mark at the start of a description.
    const decoded = Serializer.decode({
      abi: MSIG.abi,
      type,
      data: new ABIDecoder(data, new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })),
    });
    return Serializer.encode({ abi: MSIG.abi, type, object: decoded }).equals(data) ? decoded : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the actions that exec sends. They are not run, because a mutated action may name a missing account. */
async function actionsSentBy(proposal) {
  const { sendInline } = ActionContext.prototype;
  const sent = [];
  ActionContext.prototype.sendInline = (action) => sent.push(action);
  await proposal.exec().finally(() => (ActionContext.prototype.sendInline = sendInline));
  return sent;
}

/** Checks that an accepted proposal is stored unchanged, and that exec sends exactly its actions. */
async function checkAccepted(world, { proposer, proposal_name, requested, trx, description }) {
  const transaction = Transaction.from(trx);
  const proposal = new ProposalHandle(world, {
    proposer: String(proposer),
    name: String(proposal_name),
    requested: [],
    transaction,
  });
  const { state } = world.chain.emulator;
  const query = { code: world.contract, scope: String(proposer), table: 'proposal', limit: 100 };
  const { rows } = (await world.chain.provider.call({ path: '/v1/chain/get_table_rows', params: query }))
    .json;
  const stored = rows
    .map((data) => Serializer.decode({ abi: MSIG.abi, type: 'proposal', data }))
    .find((row) => row.proposal_name.equals(proposal_name));
  const decoded = Serializer.decode({ type: Transaction, data: stored.packed_transaction });
  assert(
    Serializer.encode({ object: decoded }).equals(stored.packed_transaction),
    'the stored bytes encode back',
  );
  assert(decoded.id.equals(transaction.id), 'the stored transaction is the proposed one');
  assert.equal(stored.description ?? '', (description ?? '').replace(/^\uFEFF/, ''));

  const levels = requested.map(({ actor, permission }) => `${actor}@${permission}`);
  await proposal.approve(
    ...[...world.signers, `${world.dave}@active`].filter((level) => levels.includes(level)),
  );
  const start = state.time;
  state.time += Number(transaction.delay_sec) * 1000;
  const sent = await actionsSentBy(proposal).finally(() => (state.time = start));
  assert.equal(
    JSON.stringify(sent),
    JSON.stringify(decoded.actions),
    'exec sends exactly the stored actions',
  );
}

async function validData(world, open, name, { actions, delay, description, ...fields }) {
  const [alice, , carol] = world.signers;
  if (name === 'propose') {
    const built = actions.map(({ size, signers }) =>
      rawAction(
        world.fund,
        'note',
        [world.multisig, world.dave].slice(0, signers),
        new Uint8Array(size).fill(0x81),
      ),
    );
    return (
      await world.draft({
        name: 'fuzzed',
        requested: [...world.signers, world.dave],
        actions: built,
        delay,
        description,
        fields,
      })
    ).proposeAction().data;
  }
  const builders = {
    approve: () => open.approveAction(carol, delay ? open.hash : undefined),
    unapprove: () => open.unapproveAction(delay ? carol : alice, description?.repeat(actions.length ** 2)),
    cancel: () => open.cancelAction(),
    exec: () => open.execAction(),
    invalidate: () => world.action(name, [], { account: world.dave }),
    status: () => world.action(name, [], open.key),
  };
  return builders[name]().data;
}

export async function fuzzContract(seed, numRuns) {
  const world = await World.create(new EmulatedChain());
  const open = await world.approved();
  const signers = [...world.signers, world.alice, world.dave];
  const tally = new Tally();

  const property = fc.asyncProperty(cases, async ({ name, shape, edits, noise }) => {
    const data = noise ?? mutate((await validData(world, open, name, shape)).array, edits);
    const action = rawAction(world.contract, name, signers, data);
    const wellFormed = canonical(name, data);
    try {
      // Actions other than propose get only a dry run, so that the open proposal stays unchanged.
      await (name === 'propose' ? world.push(action) : world.chain.dryRun(action));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const own = OWN_ERRORS.find((text) => error.message.endsWith(`message: ${text}`));
      assert(own || HOST_REFUSALS.includes(error.exception), `not a clean refusal: ${error.message}`);
      assert(!wellFormed || !/malformed|UTF-8/.test(own ?? ''), 'well-formed data is not called malformed');
      return tally.add(own ?? error.exception);
    }
    assert(wellFormed, 'what is accepted has one encoding');
    if (name === 'propose') await checkAccepted(world, wellFormed);
    tally.add(name === 'propose' ? 'accepted, stored and executed' : 'accepted');
  });
  await fc.assert(property, { seed, numRuns, unbiased: true });
  return tally;
}
