import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { authority, linkAuth, unlinkAuth, updateAuth } from '../../harness/builders.js';
import { MSIG } from '../../harness/contracts.js';
import { inboxGroups, inboxRemarks } from '../../src/activity/list-text.js';
import { renderReview } from '../../src/index.js';
import { clientOf, errorOf, errorText, prepare } from '../support/client.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { behindTimeLock } from '../support/time-lock.js';
import { watching } from '../support/watching.js';

const execAdvice = (world, { key }) => {
  const { send, actions } = clientOf(world);
  return errorText(send(actions.exec(key, world.dave)), 'refused');
};

describe('advice on who can approve', () => {
  for (const hasKey of [false, true]) {
    scenario(
      `asks for a delay, and never for a link to a time lock's gate ${hasKey ? 'with' : 'without'} a key`,
      async (world, signers) => {
        const [members, gate] = [`${world.multisig}@members`, `${world.dave}@gate`];
        const keys = hasKey ? [{ key: chain.key.toPublic(), weight: 2 }] : [];
        const setGate = (signer) => updateAuth(gate, { ...authority(2, [signer], [[5, 1]]), keys });
        await world.push(
          updateAuth(members, authority(2, [...signers])),
          setGate(members),
          updateAuth(world.multisig, authority(2, [members, gate])),
        );
        const misleading = /must first link|changes a permission link|itself must approve/;
        expect(await errorText(prepare(world), 'refused'))
          .to.include('with --delay 5s')
          .and.not.match(misleading);
        const { requested, warnings } = await prepare(world, { delay: '5s' });
        expect(requested).to.have.members([...signers, members, gate]);
        expect(warnings.join())
          .to.include('It adds its weight when its own signers')
          .and.not.match(misleading);

        const { key } = await world.approved({ requested, delay: 5 });
        const review = async () => renderReview(await clientOf(world).client.review(key), { columns: 1000 });
        expect(await review())
          .to.include(`[x] +1 ${members}: counted through its own signers`)
          .and.not.match(misleading);
        await world.push(setGate(world.dave));
        expect(await review())
          .to.include(`${gate} has weight 1 of 2`)
          .and.not.match(misleading);
      },
    );
  }

  scenario('tells a guardian who tries to vote how to close the gate', async (world, signers) => {
    const { gate, proposal, advice } = await behindTimeLock(world, signers);
    const { send, actions } = clientOf(world);
    for (const level of [gate, world.dave]) {
      for (const vote of [
        actions.approve(proposal.key, level, proposal.hash),
        actions.decline(proposal.key, level, 'no'),
      ]) {
        expect(await errorText(send(vote), 'refused'))
          .to.include(advice)
          .and.not.include('linkauth');
      }
    }
  });

  scenario('does not say that a proposal is waiting for the guardian', async (world, signers) => {
    const { gate, advice } = await behindTimeLock(world, signers);
    const inboxOf = async (account) => {
      const groups = inboxGroups(await clientOf(world).client.inbox(account), account);
      return groups
        .flatMap(({ title, entries }) => entries.map((entry) => [title, ...inboxRemarks(entry)]))
        .join();
    };
    expect(await inboxOf(world.dave))
      .to.include('Behind a time lock')
      .and.include(advice)
      .and.not.include('Waiting for');
    expect(await inboxOf(world.bob))
      .to.include('Waiting for')
      .and.not.include('time lock');
    for (const [account, gates] of [
      [world.dave, [gate]],
      [world.bob, undefined],
    ]) {
      await watching(
        world,
        chain.provider,
        async ({ take }) => {
          expect((await take()).map((each) => [each.event, each.gates])).to.deep.equal([
            ['requested', gates],
          ]);
        },
        { account },
      );
    }
  });

  scenario('says once why a gate cannot approve', async (world, signers) => {
    const { gate } = await behindTimeLock(world, signers);
    expect((await errorText(prepare(world), 'refused')).split(`${gate} cannot approve`)).to.have.length(2);
  });

  scenario('asks for a link to a permission that has a wait but needs its key', async (world, [alice]) => {
    const ops = `${world.dave}@ops`;
    const keys = [{ key: chain.key.toPublic(), weight: 2 }];
    await world.push(
      updateAuth(ops, { ...authority(2, [], [[86400, 1]]), keys }),
      updateAuth(world.multisig, authority(2, [alice, ops])),
    );
    const { client, send, actions } = clientOf(world);
    const unlessGate = `If ${ops} is the gate of a time lock, do not link it.`;
    const { requested, warnings } = await prepare(world);
    expect(requested).to.have.members([alice, ops]);
    expect(warnings.join()).to.include(`must first link ${ops}`).and.include(unlessGate);

    const proposal = await world.propose({ requested });
    await proposal.approve(alice);
    expect(await execAdvice(world, proposal)).to.not.include('can no longer');
    expect(await errorText(send(actions.approve(proposal.key, ops, proposal.hash)), 'refused'))
      .to.include('linkauth')
      .and.include(unlessGate);
    await world.push(linkAuth(ops, world.contract, 'approve'));
    await proposal.approve(ops);
    expect((await client.review(proposal.key)).state).to.equal('ready');
  });

  scenario(
    'names a permission whose key is enough, although a delay would also help',
    async (world, [alice]) => {
      const own = `${world.multisig}@active`;
      const keys = [{ key: chain.key.toPublic(), weight: 2 }];
      await world.push(updateAuth(own, { ...authority(2, [alice], [[86400, 1]]), keys }));
      const proposal = await world.propose({ requested: [alice, own] });
      await proposal.approve(alice);
      expect(await execAdvice(world, proposal))
        .to.include(`${own} itself must approve.`)
        .and.include('--delay 1d');
    },
  );

  scenario('does not count on a signer who was added after the proposal', async (world, [alice, bob]) => {
    const proposal = await world.propose();
    await proposal.approve(alice);
    await world.push(updateAuth(world.multisig, authority(2, [alice, bob, world.dave])));
    expect(await execAdvice(world, proposal))
      .to.include(`More weight can come from ${bob} (weight 1).`)
      .and.include(`${world.dave}@active was not requested, so it cannot approve`);

    await world.push(
      updateAuth(world.multisig, authority(2, [alice, world.dave]), { signer: `${world.multisig}@owner` }),
    );
    const review = await clientOf(world).client.review(proposal.key);
    expect(review).to.deep.include({ can_pass: false, could_complete: [] });
    const { send, actions } = clientOf(world);
    const joining = await errorText(
      send(actions.approve(proposal.key, world.dave, proposal.hash)),
      'refused',
    );
    for (const advice of [await execAdvice(world, proposal), review.obstacles.join('\n'), joining]) {
      expect(advice)
        .to.match(/can no longer (pass|meet the threshold)/)
        .and.not.match(/can come from|itself/);
    }
  });

  scenario(
    'counts on a signer that is itself a multisig of requested signers',
    async (world, [alice, bob, carol]) => {
      await world.push(
        updateAuth(world.dave, authority(2, [bob, carol])),
        updateAuth(world.multisig, authority(2, [alice, world.dave])),
      );
      const proposal = await world.propose();
      await proposal.approve(alice);
      expect(await execAdvice(world, proposal)).to.include(
        `More weight can come from ${world.dave}@active (weight 1).`,
      );
    },
  );

  scenario(
    'leaves out a requested permission that is not a signer or does not exist',
    async (world, signers) => {
      const { send, actions } = clientOf(world);
      const { key, hash } = await world.propose({
        requested: [...signers, 'ghost@active', `${world.fund}@nosuch`],
      });
      expect(await errorText(send(actions.approve(key, world.dave, hash)), 'refused')).to.include(
        `These signers can still approve: ${signers.join(', ')}.`,
      );
    },
  );

  const RELINKINGS = {
    'is linked to a different permission': (world) => [
      updateAuth(`${world.bob}@other`, world.byKey),
      linkAuth(`${world.bob}@other`, world.contract, 'approve'),
    ],
    'is not linked at all': (world) => [unlinkAuth(world.bob, world.contract)],
  };
  for (const [title, relink] of Object.entries(RELINKINGS)) {
    scenario(`does not count on a permission if approve ${title}`, async (world, [alice, bob, carol]) => {
      const { client, send, actions } = clientOf(world);
      const [wide, narrow] = [
        await world.propose(),
        await world.propose({ name: 'narrow', requested: [alice, bob] }),
      ];
      await Promise.all([wide.approve(alice), narrow.approve(alice)]);
      await world.push(...relink(world));
      const cause = `${bob} cannot approve now`;

      const review = await client.review(wide.key);
      expect(review).to.deep.include({ can_pass: true, could_complete: [carol] });
      expect(await execAdvice(world, wide))
        .to.include(`More weight can come from ${carol} (weight 1).`)
        .and.include(cause);
      const stuck = await client.review(narrow.key);
      expect(stuck).to.deep.include({ can_pass: false, could_complete: [] });
      expect(await execAdvice(world, narrow)).to.not.include('Cancel it');
      for (const text of [
        review.warnings,
        stuck.obstacles,
        (await prepare(world)).warnings,
        await errorText(client.draft({ kind: 'approval', ...wide.key, level: bob }), 'input'),
        await errorText(send(actions.approve(wide.key, world.bob, wide.hash)), 'refused'),
      ]) {
        expect(String(text)).to.include(cause);
      }

      // The advice works when it is followed.
      await world.push(linkAuth(bob, world.contract, 'approve'));
      expect(await client.review(narrow.key)).to.deep.include({ can_pass: true, could_complete: [bob] });
      await narrow.approve(bob);
    });
  }
});

describe('a draft of a permission link', () => {
  const notesOf = async (world, level, targets, remove?) =>
    (await clientOf(world).client.draft({ kind: 'link', level, targets, remove })).notes.join('\n');

  scenario('names the actions that keep a link of their own', async (world, [, bob]) => {
    const { token } = world;
    const other = `${world.bob}@other`;
    await world.push(updateAuth(other, world.byKey));
    expect(await notesOf(world, bob, [token])).to.equal(
      `${bob} would be able to sign every action of ${token}.`,
    );
    await world.push(linkAuth(other, token, 'transfer'));
    expect(await notesOf(world, bob, [token])).to.equal(
      `${bob} would be able to sign the actions of ${token}, except transfer (linked to ${other}).`,
    );
    expect(await notesOf(world, bob, [token, `${token}::transfer`]))
      .to.include(`every action of ${token}`)
      .and.include(`${other} would no longer be able to sign`);
    expect(await notesOf(world, bob, ['eosio'])).to.include('except updateauth, deleteauth, linkauth');
  });

  scenario('names exactly the permissions that could no longer sign', async (world, [, bob]) => {
    const approve = `${world.contract}::approve`;
    expect(await notesOf(world, `${world.bob}@active`, [approve])).to.include(
      `Warning: ${bob} would no longer be able to sign`,
    );
    expect(await notesOf(world, `${world.bob}@owner`, [approve])).to.include(
      `Warning: ${world.bob}@active and ${bob} would no longer be able to sign`,
    );
    await world.push(linkAuth(`${world.bob}@active`, world.token));
    expect(await notesOf(world, bob, [world.token])).to.not.include('Warning');
    await world.push(linkAuth(bob, world.contract, 'approve'));
    expect(await notesOf(world, bob, [approve], true)).to.include(`${bob} could still sign ${approve}`);
  });
});

describe('a contract that ignores the hash', () => {
  const structs = MSIG.abi.structs.map((each) =>
    each.name === 'approve' ? { ...each, fields: each.fields.slice(0, 3) } : each,
  );

  scenario(
    'is reported in a review, in a draft and before an approval, and the client compares the hash itself',
    async (world, [, bob]) => {
      const warnings = [];
      const { client } = clientOf(world, undefined, { onWarning: ({ code }) => warnings.push(code) });
      const { key, hash } = await world.propose();
      expect((await client.review(key)).findings.map(({ code, severity }) => [code, severity])).to.deep.equal(
        [['hash_ignored', 'caution']],
      );
      expect((await client.draft({ kind: 'approval', ...key, level: bob })).notes.join())
        .to.include('ignores the hash')
        .and.not.include('valid only for the hash');
      await client.prepareApproval(key, bob, hash);
      expect(warnings).to.deep.equal(['hash_ignored']);
      expect((await errorOf(client.prepareApproval(key, bob, '00'.repeat(32)), 'refused')).code).to.equal(
        'hash_mismatch',
      );
    },
    { contract: { ...MSIG, abi: ABI.from({ ...MSIG.abi, structs }) } },
  );
});
