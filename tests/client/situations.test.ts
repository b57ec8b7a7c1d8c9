// Problems that users of other multisig tools have reported, and what our client says in each case.
// Input and paging are tested in their own files.
import { expect } from 'chai';
import { unlinkAuth } from '../../harness/builders.js';
import { SYSTEM_ABI } from '../../src/antelope/abi/system.js';
import {
  abiAction,
  authority,
  rawAction,
  setContract,
  setPriv,
  updateAuth,
} from '../../src/antelope/builders.js';
import { renderReview } from '../../src/index.js';
import { clientOf, errorOf, errorText, prepare } from '../support/client.js';
import { PROBE, probe } from '../support/probe.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const refusal = (attempt) => errorText(attempt, 'refused');
const exec = (world, proposal) => clientOf(world).send(proposal.execAction());

describe('a user is told', () => {
  scenario(
    'at propose, which permission is short, by how much, and who can supply it',
    async (world, [alice, bob, carol]) => {
      expect(await refusal(prepare(world, { request: [alice] })))
        .to.include('transaction authorization failed')
        .and.include(
          `${world.multisig}@active has weight 1 of 2, and needs 1 more. More weight can come from ${bob} (weight 1), ${carol} (weight 1).`,
        );
    },
  );

  scenario(
    'at exec, which nested permission is short, and whose approval was invalidated',
    async (world, [alice, bob, carol]) => {
      const [board] = await world.createAccounts(['board']);
      await world.push(
        updateAuth(board, authority(3, { [bob]: 1, [carol]: 2 })),
        updateAuth(world.multisig, authority(2, [alice, board])),
      );
      const proposal = await world.approved();
      await proposal.approve(carol);
      await world.invalidate(world.carol);
      expect(await refusal(exec(world, proposal)))
        .to.include(`More weight can come from ${board}@active (weight 1).`)
        .and.include(
          `${board}@active has weight 1 of 3, and needs 2 more. More weight can come from ${carol} (weight 2).`,
        )
        .and.include(`The approval of ${carol} was invalidated`);
    },
  );

  scenario(
    'that the request names bob@active where the permission lists bob@msig',
    async (world, [alice, bob, carol]) => {
      const mismatch = `${world.bob}@active is requested, but ${world.multisig}@active lists ${bob}.`;
      expect(await refusal(prepare(world, { request: [alice, world.bob] }))).to.include(mismatch);
      expect((await prepare(world, { request: [alice, world.bob, carol] })).warnings.join()).to.include(
        mismatch,
      );
      const proposal = await world.propose();
      expect(await refusal(clientOf(world).send(proposal.approveAction(world.bob)))).to.include(
        `requests approval from ${bob}, not from ${world.bob}@active`,
      );
    },
  );

  scenario(
    'which linkauth an approve-only permission needs, and that command works',
    async (world, [, bob]) => {
      const { client, send } = clientOf(world);
      const proposal = await world.propose();
      await world.push(unlinkAuth(world.bob, world.contract));
      const text = await refusal(send(proposal.approveAction(bob)));
      expect(await refusal(client.unsigned([proposal.approveAction(bob)]))).to.equal(text);
      const [, data, signer] = /cleos push action eosio linkauth '(.*)' -p (\S+)/.exec(text);
      await world.push(abiAction(SYSTEM_ABI, 'eosio', 'linkauth', signer, JSON.parse(data)));
      await send(proposal.approveAction(bob));
      expect((await proposal.status()).approved).to.equal(1);
    },
  );

  scenario(
    'that nobody made the contract privileged, and both remedies',
    async (world) => {
      const { client } = clientOf(world);
      const proposal = await world.approved();
      const texts = [
        await refusal(exec(world, proposal)),
        await refusal(client.dryRun([proposal.execAction()])),
        (await prepare(world)).warnings.join(),
        (await client.review(proposal.key)).obstacles.join(),
      ];
      for (const text of texts) {
        expect(text)
          .to.include('is not privileged')
          .and.include('setpriv')
          .and.include(`${world.contract}@eosio.code`);
      }
    },
    { privileged: false },
  );

  scenario(
    "the inline size limit's name, at propose and at exec",
    async (world, signers) => {
      await world.push(
        updateAuth(
          world.multisig,
          authority(2, { [signers[0]]: 1, [signers[1]]: 1, [`${world.contract}@eosio.code`]: 2 }),
        ),
      );
      const ofSize = (size) => [rawAction(world.fund, 'note', world.multisig, new Uint8Array(size))];
      const limit = 'max-nonprivileged-inline-action-size';
      expect((await prepare(world, { actions: ofSize(4095) })).warnings).to.deep.equal([]);
      // Leap 5 and Spring have dropped this limit.
      const hasLimit = chain.isLeap4 !== false;
      expect((await prepare(world, { actions: ofSize(4096) })).warnings.join().includes(limit)).to.equal(
        hasLimit,
      );

      const proposal = await world.approved({ actions: ofSize(4096) });
      const outcome = await exec(world, proposal).then(
        () => 'ran',
        (error) => error.advice.join(),
      );
      expect(outcome).to.include(hasLimit ? limit : 'ran');
    },
    { privileged: false },
  );

  scenario("the inline depth limit's name, at propose and at exec", async (world) => {
    await world.push(...setContract(world.dave, PROBE), setPriv(world.dave));
    const { send, echo } = probe(world.dave);
    const three = send(send(send(echo('01'))));
    expect((await prepare(world, { actions: [three] })).warnings).to.deep.equal([]);
    expect((await prepare(world, { actions: [send(three)] })).warnings.join()).to.include(
      'max_inline_action_depth',
    );
    const proposal = await world.propose({ actions: [send(three)], requested: [world.dave] });
    await proposal.approve(world.dave);
    expect(await refusal(exec(world, proposal))).to.include('max_inline_action_depth');
  });

  scenario('that the proposal changed while they read it', async (world, [, bob]) => {
    const { client, actions, send } = clientOf(world);
    const read = await world.propose();
    const { hash } = await client.review(read.key);
    await read.cancel();
    const replacement = await world.propose({ actions: [world.transfer(99)] });
    expect(await refusal(send(actions.approve(read.key, bob, hash)))).to.include('The proposal was replaced');
    expect((await replacement.status()).approved).to.equal(0);
  });

  scenario('the --delay that would satisfy a wait', async (world, [alice]) => {
    await world.push(
      updateAuth(
        world.multisig,
        authority(
          3,
          [alice],
          [
            [60, 1],
            [5400, 1],
            [9000, 1],
          ],
        ),
      ),
    );
    expect(await refusal(prepare(world))).to.include('--delay 1h30m');
    expect((await prepare(world, { delay: '1h30m' })).requested).to.deep.equal([alice]);
  });

  scenario(
    'whether a proposal can still pass after the signers changed',
    async (world, [alice, bob, carol]) => {
      const { client } = clientOf(world);
      const proposal = await world.approved();
      await world.push(updateAuth(world.multisig, authority(2, [bob, carol])));
      const review = await client.review(proposal.key);
      expect(review).to.deep.include({ state: 'pending', can_pass: true, could_complete: [carol] });
      expect(renderReview(review)).to.include(`${alice}: approved, but not a current signer, so not counted`);

      await world.push(updateAuth(world.multisig, authority(2, [bob, world.dave])));
      const later = await client.review(proposal.key);
      expect(later.can_pass).to.equal(false);
      expect(renderReview(later))
        .to.include('The proposal can no longer pass')
        .and.include(`${world.dave}@active: not requested`);
      expect(await refusal(exec(world, proposal))).to.include('can no longer meet the threshold');
    },
  );

  scenario('the remedy for each of the other refusals', async (world, [alice, , carol]) => {
    const { send } = clientOf(world);
    const delayed = await world.approved({ delay: 600 });
    const failing = await world.approved({ name: 'failing', actions: [world.transfer(101)] });
    const again = (await world.draft({ name: 'selfish' })).execAction(world.multisig);
    const selfish = await world.approved({ name: 'selfish', actions: [again] });
    const expired = await world.propose({ name: 'expired', expiresIn: 1 });
    await chain.wait(2000);
    const cases = [
      [delayed.execAction(), /^too early to execute\n.*can be executed from 20.*\(in 9m/],
      [delayed.approveAction(alice), /has already approved/],
      [
        delayed.approveAction(world.dave),
        /does not request approval from dave\S+\. These signers can still approve: carol/,
      ],
      [delayed.unapproveAction(carol), /has no approval to withdraw. Approved by: alice/],
      [delayed.cancelAction(world.bob), /Only alice\S+ can cancel the proposal before/],
      [delayed.proposeAction(), /Choose a different name/],
      [failing.execAction(), /^overdrawn balance\nThe proposal has enough approvals, and keeps them/],
      [selfish.execAction(), /^proposal not found\nThe proposal has enough approvals, and keeps them/],
      [(await world.draft({ name: 'short', requested: [alice] })).proposeAction(), /and needs 1 more/],
      [expired.approveAction(alice), /The proposal expired at/],
      [
        (await world.draft({ name: 'absent' })).execAction(),
        /^proposal not found\n.* has no proposal with that name.*\nThe proposal may also have been executed/,
      ],
    ];
    const codes = [];
    for (const [action, pattern] of cases) {
      const { code, message, advice } = await errorOf(send(action), 'refused');
      expect([message, ...advice].join('\n')).to.match(pattern);
      codes.push(code);
    }
    expect(codes.join(' ')).to.equal(
      'too_early not_requested not_requested not_approved cannot_cancel proposal_exists action_failed ' +
        'action_failed not_enough_approvals proposal_expired proposal_not_found',
    );
  });
});
