import { createHash } from 'node:crypto';
import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { authority, setAbi, setCode, setContract, updateAuth } from '../../src/antelope/builders.js';
import { clientOf } from '../support/client.js';
import { deployForwarder } from '../support/forwarder.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { deployTrickster } from '../support/trickster.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

describe('a review opens', () => {
  const takeover = (world) =>
    updateAuth(world.multisig, authority(1, [world.dave]), { signer: world.multisig });
  const target = (world, actions) =>
    world.propose({ proposer: world.dave, name: 'inner', requested: [world.multisig], actions });

  scenario('the proposal that it approves, with its findings, and checks the hash', async (world) => {
    const inner = await target(world, [world.transfer(7)]);
    const bound = [inner.approveAction(world.multisig, inner.hash)];
    const review = await reviewOf(world, bound);
    expect(review.findings).to.deep.equal([]);
    expect(review.actions[0].target).to.include({ hash: inner.hash, bound_to: inner.hash });
    expect(review.text)
      .to.include('Its hash matches')
      .and.match(/1\.1\. \S+::transfer by \S+ 7\.0000 SYS/);
    expect((await reviewOf(world, [inner.approveAction(world.multisig)])).dangers).to.deep.equal([
      'unbound_target',
    ]);

    await inner.cancel();
    expect((await reviewOf(world, bound)).said('unreadable')).to.include('does not exist now');
    await target(world, [takeover(world)]);
    const swapped = await reviewOf(world, bound);
    expect(swapped.dangers).to.deep.equal(['unreadable', 'sole_control']);
    expect(swapped.said('sole_control')).to.include(
      `Action 1 approves the proposal inner by ${world.dave}. In that proposal: After execution, ${world.dave}`,
    );
  });

  scenario(
    'the proposal that it executes, and warns unless an earlier approval has its hash',
    async (world) => {
      const inner = await target(world, [takeover(world)]);
      const [approve, exec] = [
        inner.approveAction(world.multisig, inner.hash),
        inner.execAction(world.multisig),
      ];
      const both = await reviewOf(world, [approve, exec]);
      expect([both.alarms, both.dry_run.outcome]).to.deep.equal([
        ['sole_control', 'permission_changed'],
        'succeeds',
      ]);
      expect((await reviewOf(world, [exec])).dangers).to.deep.equal(['unbound_target', 'sole_control']);
      const other = await world.draft({ ...inner.fields, actions: [world.transfer()] });
      expect(
        (await reviewOf(world, [approve, inner.cancelAction(), other.proposeAction(), exec])).dangers,
      ).to.include('unbound_target');
    },
  );

  scenario('a proposal that an earlier action makes, if the approval has its hash', async (world) => {
    const { client } = clientOf(world);
    const codesOf = ({ findings }) =>
      findings.filter(({ severity }) => severity === 'danger').map(({ code }) => code);
    const [payment, hostile] = await Promise.all(
      [world.transfer(7), takeover(world)].map((action) => world.draft({ actions: [action] })),
    );
    const send = (draft, hash) =>
      client.prepareSend([draft.proposeAction(), draft.approveAction(world.signers[0], hash)]);

    const plain = await send(payment, payment.hash);
    expect([codesOf(plain), plain.dry_run.outcome]).to.deep.equal([[], 'succeeds']);
    expect(plain.actions[1].target).to.include({ hash: payment.hash, bound_to: payment.hash });
    expect(plain.actions[1].target.actions[0].data.quantity).to.equal('7.0000 SYS');
    const { target: opened } = (await send(hostile, hostile.hash)).actions[1];
    expect(codesOf(opened)).to.deep.equal(['sole_control']);
    expect(codesOf(await send(payment, hostile.hash))).to.deep.equal(['unreadable']);

    // The name may belong to another proposal, which the same transaction cancels first.
    const open = await world.propose({ actions: [world.transfer(1)] });
    const replacing = await client.prepareSend([
      open.cancelAction(),
      hostile.proposeAction(),
      hostile.approveAction(world.signers[0], hostile.hash),
    ]);
    expect(codesOf(replacing.actions[2].target)).to.deep.equal(['sole_control']);
  });

  scenario('an approved proposal whose name an earlier action has executed', async (world) => {
    const { multisig, dave } = world;
    const token = await deployTrickster(world, 'sly');
    const inner = (action) =>
      world.draft({ proposer: dave, name: 'inner', requested: [multisig], actions: [action] });
    const [decoy, hostile] = [await inner(world.transfer(1)), await inner(token.debit(2000))];
    const approved = (draft) => [draft.proposeAction(), draft.approveAction(multisig, draft.hash)];
    const review = await reviewOf(world, [...approved(decoy), decoy.execAction(), ...approved(hostile)]);
    expect(review.said('unexplained_balance')).to.include('Action 5 approves the proposal');
  });

  scenario('an approval that a contract forwards', async (world) => {
    const [{ opaque }, inner] = [
      await deployForwarder(world, 'core', true),
      await target(world, [world.transfer()]),
    ];
    expect((await reviewOf(world, [opaque(inner.approveAction(world.multisig))])).dangers).to.deep.equal([
      'unbound_target',
    ]);
  });

  scenario('a proposal that approves itself, once', async (world) => {
    const approve = (await world.draft({ name: 'loop' })).approveAction(world.multisig, '00'.repeat(32));
    expect((await reviewOf(world, [approve], { name: 'loop' })).said('unreadable')).to.include(
      'refers back to itself',
    );
  });

  scenario('at most 24 transactions, and says so', async (world) => {
    const inner = await target(world, [world.transfer()]);
    const { holding } = await deployForwarder(world, 'core', false);
    for (const action of [
      inner.approveAction(world.multisig, inner.hash),
      holding(setCode(world.multisig, new Uint8Array())),
    ]) {
      expect((await reviewOf(world, Array(25).fill(action))).said('unreadable')).to.match(
        /^Action 25 .* at most 24 transactions\. Find out what [^.\n]* before you sign\.$/,
      );
    }
  });

  scenario("an action in another's data, whatever its field is called", async (world) => {
    const { typed, holding } = await deployForwarder(world, 'core', true);
    const [sent, held] = [
      await reviewOf(world, [typed(takeover(world))]),
      await reviewOf(world, [holding(takeover(world))]),
    ];
    for (const { actions, dangers } of [sent, held]) {
      expect([actions[0].actions[0].name, actions[0].inline, dangers]).to.deep.equal([
        'updateauth',
        undefined,
        ['sole_control'],
      ]);
    }
    expect([sent.effects.permissions.length, held.effects.permissions.length]).to.deep.equal([1, 0]);
    expect(held.said('sole_control')).to.include('stored in the data of action 1');
  });

  scenario('an ABI, and lists what is added, removed and changed', async (world) => {
    const abi = ABI.from(JSON.parse(JSON.stringify(TOKEN.abi)));
    abi.actions = [
      ...abi.actions.filter(({ name }) => name !== 'retire'),
      { name: 'burn', type: 'retire', ricardian_contract: '' },
    ];
    abi.tables = abi.tables.filter(({ name }) => name !== 'stat');
    const [from, to, quantity, memo] = abi.getStruct('transfer').fields;
    abi.getStruct('transfer').fields = [
      to,
      from,
      quantity,
      { ...memo, type: 'bytes' },
      { name: 'fee', type: 'asset$' },
    ];
    const { actions, text, alarms } = await reviewOf(world, [setAbi(world.token, abi)]);
    expect(actions[0].abi.changes.map((change) => Object.values(change).join())).to.deep.equal([
      'action,retire,retire,',
      'action,burn,,retire',
      'table,stat,currency_stats,',
      'field,transfer.from,name in place 1,name in place 2',
      'field,transfer.to,name in place 2,name in place 1',
      'field,transfer.memo,string,bytes',
      'field,transfer.fee,,asset$',
    ]);
    expect(text)
      .to.include('added: action burn; field transfer.fee')
      .and.include('removed: action retire; table stat');
    expect(alarms).to.deep.equal(['new_abi']);
  });

  scenario('new code, and compares it with the current code and a local build', async (world) => {
    const compared = (build) =>
      reviewOf(world, setContract(world.token, MSIG), { compare: [{ name: 'local', ...build }] });
    const same = await compared(MSIG);
    expect(same.actions[0].deployment).to.deep.equal({
      account: world.token,
      code_hash: sha256(TOKEN.wasm),
      build: 'local',
    });
    expect(same.text).to.include(sha256(TOKEN.wasm)).and.include(sha256(MSIG.wasm));
    expect([same.actions[1].deployment.build, same.alarms]).to.deep.equal(['local', ['new_code', 'new_abi']]);
    expect((await compared({ ...MSIG, wasm: TOKEN.wasm })).said('build_differs')).to.match(
      /^Action 1 sets code [^\n]*$/,
    );
    expect((await compared({ ...MSIG, abi: TOKEN.abi })).said('build_differs')).to.match(
      /^Action 2 sets an ABI [^\n]*$/,
    );
  });
});
