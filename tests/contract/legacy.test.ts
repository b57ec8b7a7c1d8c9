// Tests every row format that eosio.msig has written. A test contract stores the rows, and our code then replaces it.
import { createHash } from 'node:crypto';
import { Serializer, TimePoint } from '@wharfkit/antelope';
import { expect } from 'chai';
import { level, rawAction, setCode } from '../../harness/builders.js';
import { ramUsage } from '../../harness/chain.js';
import { MSIG } from '../../harness/contracts.js';
import { timeOf } from '../../harness/proposal.js';
import { HOUR, letters } from '../../harness/world.js';
import { join, packBytes, packLevels, packNames, probe, PROBE } from '../support/probe.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const encode = (type, object) => Serializer.encode({ abi: MSIG.abi, type, object });
const legacy = (title, body) => scenario(title, body, { contract: PROBE });

/** `provided` contains [permission, age in milliseconds] pairs. `tail` is the row's hex after the transaction. */
async function plant(
  world,
  { requested = [], provided = [], tail = '00', edit = (hex) => hex, ...rest } = {},
) {
  const { in2018 = false, invalidated = [], ...draft } = rest;
  const proposal = await world.draft(draft);
  const now = await chain.now();
  const ago = (age) => TimePoint.fromMilliseconds(now - age);
  const packed = edit(Serializer.encode({ object: proposal.fields.transaction }).hexString);
  const name = packNames('sendtofund');
  const approvals = encode('approvals_info', {
    version: 1,
    proposal_name: 'sendtofund',
    requested_approvals: requested.map((each) => ({ level: level(each), time: 0 })),
    provided_approvals: provided.map(([each, age]) => ({ level: level(each), time: ago(age) })),
  });
  const old = join(name, packLevels(requested), packLevels(provided.map(([each]) => each)));
  const { store } = probe(world.contract);
  await world.push(
    store(world.alice, 'proposal', 'sendtofund', join(name, packBytes(packed), tail)),
    store(world.alice, in2018 ? 'approvals' : 'approvals2', 'sendtofund', in2018 ? old : approvals),
    ...invalidated.map(([account, age]) => {
      const row = encode('invalidation', { account, last_invalidation_time: ago(age) });
      return store(world.contract, 'invals', account, row, account);
    }),
    setCode(world.contract, MSIG.wasm),
  );
  return Object.assign(proposal, { packed });
}

describe('rows that eosio.msig left', () => {
  const tails = {
    'no earliest_exec_time': '',
    'an empty earliest_exec_time': '00',
    'a past earliest_exec_time': '010100000000000000',
  };
  for (const [shape, tail] of Object.entries(tails)) {
    legacy(`can be approved and executed with ${shape}`, async (world, [alice, bob, carol]) => {
      const before = await ramUsage(chain, world.alice);
      const proposal = await plant(world, { tail, requested: [bob, carol], provided: [[alice, HOUR]] });
      await world.refuses(() => proposal.exec(), 'transaction authorization failed');
      await world.push(proposal.approveAction(bob, proposal.hash));
      await proposal.exec();
      expect(await world.balance()).to.equal(10);
      expect(await ramUsage(chain, world.alice)).to.equal(before);
    });

    legacy(`wait out their delay with ${shape}, and do not grow`, async (world, [alice, bob, carol]) => {
      const proposal = await plant(world, {
        tail,
        delay: 60,
        requested: [bob, carol],
        provided: [[alice, HOUR]],
      });
      const before = await ramUsage(chain, world.alice);
      await proposal.approve(bob);
      await world.refuses(() => proposal.exec(), 'too early to execute');
      expect(await ramUsage(chain, world.alice)).to.equal(before);
      const column = tail.length > 2 ? (await proposal.status()).earliest_exec_time : null;
      expect((await proposal.row()).earliest_exec_time ?? null).to.equal(column);
    });
  }

  legacy(
    'keep their invalidations, and the time that their approvals have waited',
    async (world, signers) => {
      const provided = signers.map((signer, i) => [signer, (3 - i) * HOUR]);
      const invalidated = [
        [world.alice, 3 * HOUR],
        [world.bob, 2 * HOUR + 1],
      ];
      const proposal = await plant(world, { delay: 60, provided, invalidated });
      const status = await proposal.status();
      expect(status).to.include({ state: 'ready', approved: 2, invalidated: 1 });
      expect(timeOf(status.earliest_exec_time)).to.equal(
        (await proposal.approvals()).providedTimes[2] + 60_000,
      );
    },
  );

  legacy('count a duplicated permission once, and withdraw every copy', async (world, [alice, bob]) => {
    const proposal = await plant(world, {
      requested: [alice, bob, bob],
      provided: [
        [alice, 2000],
        [alice, 1000],
      ],
    });
    const used = await ramUsage(chain, world.alice);
    expect(await proposal.status()).to.include({
      state: 'pending',
      approved: 1,
      invalidated: 0,
      outstanding: 1,
    });
    await world.refuses(() => proposal.approve(alice), 'approval is not on the list of requested approvals');
    await proposal.approve(bob);
    await proposal.unapprove(alice);
    expect(await proposal.approvals()).to.deep.include({ requested: [alice], provided: [bob] });
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');
    expect(await ramUsage(chain, world.alice)).to.equal(used);
  });

  legacy('use the newer copy of a duplicated approval', async (world, [alice]) => {
    const provided = [
      [alice, 3000],
      [alice, 1000],
    ];
    const proposal = await plant(world, { provided, invalidated: [[world.alice, 2000]] });
    expect(await proposal.status()).to.include({ approved: 1, invalidated: 0 });
    await world.refuses(() => proposal.approve(alice), 'approval is not on the list of requested approvals');
  });

  legacy('grow by the byte that a 128th approval needs, when unpadded', async (world, [alice, bob]) => {
    const others = (prefix, length) => Array.from({ length }, (_, i) => prefix + letters(i));
    const provided = [alice, ...others('p', 126)].map((each) => [each, HOUR]);
    const proposal = await plant(world, { requested: [bob, ...others('r', 128)], provided });
    const before = await ramUsage(chain, world.alice);
    await proposal.approve(bob);
    expect(await ramUsage(chain, world.alice)).to.equal(before + 1);
    expect(await proposal.status()).to.include({ state: 'ready', approved: 128, outstanding: 128 });
  });

  legacy('run with bytes after the transaction, which their hash covers', async (world, [alice, bob]) => {
    const proposal = await plant(world, {
      requested: [bob],
      provided: [[alice, HOUR]],
      edit: (hex) => `${hex}0161`,
    });
    const hash = createHash('sha256').update(Buffer.from(proposal.packed, 'hex')).digest('hex');
    expect((await proposal.status()).proposal_hash).to.equal(hash);
    await world.push(proposal.approveAction(bob, hash), proposal.execAction());
    expect(await world.balance()).to.equal(10);
  });

  legacy('do not run with context-free actions', async (world, signers) => {
    const fields = { context_free_actions: [rawAction(world.fund, 'note', [])] };
    const proposal = await plant(world, { fields, provided: signers.map((signer) => [signer, HOUR]) });
    await world.refuses(() => proposal.exec(), 'context-free actions');
    await world.refuses(() => proposal.status(), 'context-free actions');
  });

  legacy('do not run without an approval, even if their actions declare no authorization', async (world) => {
    const proposal = await plant(world, { actions: [rawAction(world.fund, 'note', [])] });
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');
  });

  legacy('allow unapprove and cancel when their transaction is malformed', async (world, [alice, bob]) => {
    const edit = (hex) => `${hex.slice(0, 20)}8000${hex.slice(22)}`;
    const proposal = await plant(world, {
      edit,
      expiresIn: -5,
      provided: [
        [alice, HOUR],
        [bob, HOUR],
      ],
    });
    await world.refuses(() => proposal.exec(), 'overlong varint');
    await proposal.unapprove(alice);
    await proposal.cancel(world.dave);
    expect(await proposal.exists()).to.equal(false);
  });

  legacy(
    'in the 2018 format can only be cancelled, which erases both rows',
    async (world, [alice, bob, carol]) => {
      const before = await ramUsage(chain, world.alice);
      const proposal = await plant(world, {
        in2018: true,
        tail: '',
        requested: [carol],
        provided: [
          [alice, 0],
          [bob, 0],
        ],
      });
      const attempts = [
        () => proposal.approve(carol),
        () => proposal.unapprove(bob),
        () => proposal.exec(),
        () => proposal.status(),
      ];
      for (const attempt of attempts) await world.refuses(attempt, 'cancel it and propose again');
      await world.refuses(() => proposal.cancel(world.dave), 'cannot cancel until expiration');
      await proposal.cancel();
      expect(await ramUsage(chain, world.alice)).to.equal(before);
    },
  );
});
