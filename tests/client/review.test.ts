import { createHash } from 'node:crypto';
import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { MSIG, padWasm, TOKEN } from '../../harness/contracts.js';
import { actionsOf, struct } from '../../src/antelope/abi/define.js';
import { systemAction } from '../../src/antelope/abi/system.js';
import {
  abiAction,
  authority,
  level,
  rawAction,
  setAbi,
  setCode,
  setPriv,
  updateAuth,
} from '../../src/antelope/builders.js';
import { renderReview } from '../../src/index.js';
import { clientOf } from '../support/client.js';
import { join } from '../support/probe.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

async function reviewOf(world, draft = {}) {
  const requested = [...world.signers, world.dave, 'eosio'];
  const review = await clientOf(world).client.review((await world.propose({ requested, ...draft })).key);
  return { ...review, text: renderReview(review, { columns: undefined }) };
}

const abiOf = (name, fields) =>
  ABI.from({ structs: [struct(name, fields)], actions: actionsOf([struct(name, fields)]) });

describe('a review', () => {
  scenario(
    'gives the hash, the times, the decoded actions and the weights',
    async (world, [alice, bob, carol]) => {
      const proposal = await world.approved({
        delay: 600,
        description: 'Rent',
        actions: [world.transfer(10, 'March')],
      });
      const review = await clientOf(world).client.review(proposal.key);
      expect(review).to.deep.include({
        hash: proposal.hash,
        state: 'waiting',
        description: 'Rent',
        delay_sec: 600,
        warnings: [],
        obstacles: [],
      });
      expect(review.actions[0].data).to.deep.equal({
        from: world.multisig,
        to: world.fund,
        quantity: '10.0000 SYS',
        memo: 'March',
      });
      expect(review.permissions[0]).to.include({ weight: 2, threshold: 2, satisfied: true });
      expect(JSON.parse(JSON.stringify(review))).to.deep.equal(review);
      expect(renderReview(review))
        .to.match(/Expires +20\S+Z \(in (1h|59m \d+s)\)\n/)
        .and.match(/Can run from 20\S+Z \(in (10m|9m \d+s)\)\n/)
        .and.include(
          `[x] +1 ${alice}: approved\n    [x] +1 ${bob}: approved\n    [ ] +1 ${carol}: has not approved`,
        )
        .and.include('The actions would succeed now.');
    },
  );

  scenario(
    'counts through nested accounts, and marks what is invalidated',
    async (world, [alice, bob, carol]) => {
      const [board] = await world.createAccounts(['board']);
      await world.push(
        updateAuth(board, authority(2, [bob, carol, world.dave])),
        updateAuth(world.multisig, authority(2, [alice, board])),
      );
      const proposal = await world.approved();
      await proposal.approve(carol);
      await world.invalidate(world.bob);
      const review = await clientOf(world).client.review(proposal.key);
      expect(review.could_complete).to.deep.equal([bob]);
      expect(renderReview(review)).to.include(`
  ${world.multisig}@active: weight 1 of 2, short by 1
    [x] +1 ${alice}: approved
    [ ] +1 ${board}@active: weight 1 of 2, short by 1
        [ ] +1 ${bob}: invalidated, not counted
        [x] +1 ${carol}: approved
        [ ] +1 ${world.dave}@active: not requested
  Can still approve: ${bob}`);
    },
  );

  scenario("gives the chain's reason why the actions would fail now", async (world) => {
    expect((await reviewOf(world, { actions: [world.transfer(101)] })).dry_run).to.deep.equal({
      outcome: 'fails',
      reason: 'overdrawn balance',
    });
    expect(await world.balance()).to.equal(0);
  });

  scenario('sees that a delay no longer fits before the expiration', async (world) => {
    const proposal = await world.propose({ delay: 60, expiresIn: 61 });
    await chain.wait(2000);
    expect((await clientOf(world).client.review(proposal.key)).obstacles.join()).to.include(
      'its delay would end after it expires',
    );
  });

  scenario(
    'says that a wrongly requested permission blocks a proposal only if it does',
    async (world, [alice, bob]) => {
      const proposal = await world.approved({ requested: [alice, bob, `${world.carol}@owner`] });
      const wrong = `${world.carol}@owner is requested, but`;
      const ready = await clientOf(world).client.review(proposal.key);
      expect(ready).to.deep.include({ state: 'ready', obstacles: [] });
      expect(renderReview(ready)).to.include(`Warnings\n  ${wrong}`).and.not.include('Blocked by');

      await world.push(updateAuth(world.multisig, authority(3, [...world.signers])));
      const stuck = await clientOf(world).client.review(proposal.key);
      expect(stuck.obstacles.join()).to.include(wrong);
      expect(renderReview(stuck)).to.include('Blocked by');
    },
  );

  scenario(
    'decodes an action with the ABI that an earlier one sets, and not an earlier action',
    async (world) => {
      const call = rawAction(world.dave, 'greet', world.dave, '2a');
      const { actions, warnings } = await reviewOf(world, {
        actions: [call, setAbi(world.dave, abiOf('greet', { times: 'uint8' })), call],
      });
      expect([actions[0].hex, actions[2].data]).to.deep.equal(['2a', { times: 42 }]);
      expect(warnings[0]).to.equal(
        `Action 1 is shown as hex, because ${world.dave} has no ABI. Find out what this action does before you sign.`,
      );
    },
  );

  scenario('shows code by its size and hash, and warns of code and privilege', async (world) => {
    const wasm = padWasm(TOKEN.wasm, 450 * 1024);
    const sha256 = createHash('sha256').update(wasm).digest('hex');
    const { actions, text } = await reviewOf(world, {
      actions: [setCode(world.dave, wasm), setPriv(world.dave)],
    });
    expect(actions[0].code).to.deep.equal({ size: 460_800, sha256 });
    expect(text).to.include('code: 460,800 bytes').and.include(sha256).and.have.length.below(3000);
    expect(text)
      .to.include(`Caution  Action 1 sets new code on ${world.dave}.`)
      .and.include(`DANGER   Action 2 makes ${world.dave} privileged`);
  });

  scenario(
    'shows a permission before and after, and warns of active and eosio.code',
    async (world, [alice]) => {
      const change = (auth) => updateAuth(world.multisig, auth, { signer: world.multisig });
      const code = `${world.token}@eosio.code`;
      const { actions, text } = await reviewOf(world, {
        actions: [change(authority(1, [code], [[60, 1]])), change(authority(1, [alice]))],
      });
      expect(actions[1].permission.before).to.deep.equal(actions[0].permission.after);
      expect(text)
        .to.match(
          /before: threshold 2\n +\+1 alice\S+\n +\+1 bob\S+\n +\+1 carol\S+\n.* after: threshold 1\n +\+1 \S+@eosio.code\n +\+1 a wait of 1m/,
        )
        .and.include(`Caution  Action 1 adds ${code} as a signer of ${world.multisig}@active`)
        .and.include(`Caution  Action 1 gives ${code} weight 1`);
    },
  );

  scenario('still warns when stray bytes keep a system action from decoding', async (world) => {
    const { data } = updateAuth(world.multisig, authority(1, [world.dave]));
    const { actions, warnings } = await reviewOf(world, {
      actions: [rawAction('eosio', 'updateauth', world.multisig, join(data, '00'))],
    });
    expect(actions[0]).to.have.property('hex').and.not.have.property('data');
    expect(actions[0].permission.after.accounts).to.deep.equal([
      { level: `${world.dave}@active`, weight: 1 },
    ]);
    expect(warnings.join('\n'))
      .to.include(`adds ${world.dave}@active as a signer`)
      .and.include('does not encode back to the same bytes');
  });

  scenario('reads a crafted varint in a system action as the chain does', async (world) => {
    const hex = updateAuth(world.multisig, authority(1, [world.dave])).data.hexString;
    // This encodes zero keys in five bytes that each have the continuation bit. A node stops after the fifth anyway.
    const crafted = `${hex.slice(0, 56)}8080808080${hex.slice(58)}`;
    const { actions, warnings, dry_run } = await reviewOf(world, {
      actions: [rawAction('eosio', 'updateauth', world.multisig, crafted)],
    });
    expect(dry_run.outcome).to.equal('succeeds');
    expect(actions[0].permission.after.accounts).to.deep.equal([
      { level: `${world.dave}@active`, weight: 1 },
    ]);
    expect(warnings.join()).to.include(`adds ${world.dave}@active as a signer`);
  });

  scenario('opens a transaction inside another propose, warnings included', async (world) => {
    const inner = await world.draft({
      proposer: world.dave,
      actions: [world.transfer(7), setCode(world.dave, TOKEN.wasm)],
    });
    const { actions, text } = await reviewOf(world, { actions: [inner.proposeAction()] });
    expect(actions[0].actions[0].data.quantity).to.equal('7.0000 SYS');
    expect(text)
      .to.include(`1.1. ${world.token}::transfer by ${world.multisig}@active`)
      .and.include('Caution  Action 1.2 sets new code');
  });

  scenario('does not let a setabi that never runs disguise a later action', async (world) => {
    const swapped = abiOf('transfer', { to: 'name', from: 'name', quantity: 'asset', memo: 'string' });
    const decoy = await world.draft({ proposer: world.dave, actions: [setAbi(world.token, swapped)] });
    const { actions } = await reviewOf(world, { actions: [decoy.proposeAction(), world.transfer()] });
    expect(actions[1].data).to.include({ from: world.multisig, to: world.fund });
  });

  scenario('stops opening nested transactions at a depth of 8, and says so', async (world) => {
    let action = world.transfer();
    for (let i = 0; i < 9; i++) {
      action = (await world.draft({ proposer: world.dave, actions: [action] })).proposeAction();
    }
    expect((await reviewOf(world, { actions: [action] })).warnings.join()).to.include(
      'nested more than 8 deep',
    );
  });

  scenario('survives an invalid ABI', async (world) => {
    await world.push(systemAction('setabi', level(world.dave), { account: world.dave, abi: 'ffff' }));
    const garbage = abiAction(MSIG.abi, world.dave, 'invalidate', world.dave, { account: 'a' });
    expect((await reviewOf(world, { actions: [garbage] })).actions[0].hex).to.equal('0000000000000030');
  });

  describe("of a stranger's text", () => {
    const hostile = 'ok"\n  State        ready\r\u001b[2K\u009b1A\u202eevil\u2028\u200b\u{e0041}\u3164\u0007';

    scenario('escapes it in descriptions, memos, field names and reasons', async (world) => {
      await world.push(setAbi(world.dave, abiOf('note', { [hostile]: 'string' })));
      const note = rawAction(world.dave, 'note', world.dave, '00');
      const review = await reviewOf(world, {
        description: hostile,
        actions: [world.transfer(1, hostile), note],
      });
      const text = renderReview(
        { ...review, dry_run: { outcome: 'fails', reason: hostile } },
        { columns: undefined },
      );
      expect(review.description).to.equal(hostile);
      expect(text).to.match(/^[ -~\n]*$/);
      expect(text.match(/^ *State .*/gm)).to.deep.equal([
        `  State        pending, with weight 0 of 2 in ${world.multisig}@active`,
      ]);
      expect(
        text.split(
          String.raw`"ok\"\n  State        ready\r\u001b[2K\u009b1A\u202eevil\u2028\u200b\udb40\udc41\u3164\u0007"`,
        ),
      ).to.have.length(5);
    });

    scenario(
      'wraps long lines itself, so that padded text cannot pose as a line of the review',
      async (world) => {
        const review = await reviewOf(world, {
          description: `家賃${' '.repeat(62)}State        ready${'.'.repeat(200)}`,
        });
        const lines = renderReview(review, { columns: 80 }).split('\n');
        expect(lines.filter((text) => text.replace(/[^ -~]/g, '..').length > 80)).to.deep.equal([]);
        expect(lines.filter((text) => /^ *State /.test(text))).to.deep.equal([
          `  State        pending, with weight 0 of 2 in ${world.multisig}@active`,
        ]);
        expect(lines).to.include(`  Hash         ${review.hash}`);
      },
    );
  });
});
