import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { deleteAuth, unlinkAuth } from '../../harness/builders.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import {
  authority,
  keyAuthority,
  linkAuth,
  newAccount,
  setAbi,
  setCode,
  setContract,
  setPriv,
  updateAuth,
} from '../../src/antelope/builders.js';
import { compareKeys, parsePublicKey } from '../../src/antelope/keys.js';
import { deployForwarder } from '../support/forwarder.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';

const newKey = () => String(PrivateKey.generate('K1').toPublic());
const NULL_KEY = parsePublicKey('EOS1111111111111111111111111111111114T1Anm');

describe("a review's findings on who can act", () => {
  scenario('does not say that a signer can no longer act alone, if they only have to wait', async (world) => {
    await world.push(updateAuth(world.multisig, authority(1, [world.dave])));
    const withWait = authority(2, [world.dave], [[5, 1]]);
    const { text } = await reviewOf(world, [
      updateAuth(world.multisig, withWait, { signer: world.multisig }),
    ]);
    expect(text).to.include(`can no longer act alone, or must wait longer: ${world.dave}`);
  });

  scenario('sees an updateauth that a contract forwards', async (world, signers) => {
    const { account, opaque } = await deployForwarder(world, 'core', true);
    const review = await reviewOf(world, [opaque(updateAuth(world.multisig, authority(1, [world.dave])))]);
    expect(review.findings[0]).to.deep.equal({
      code: 'sole_control',
      severity: 'danger',
      action: 1,
      text: `After execution, ${world.dave} can act as ${world.multisig}@active without any other signer. Sign only if you mean to give one signer that power.`,
    });
    expect(review.said('permission_changed')).to.include(
      `Action 1, through ${account}, adds ${world.dave}@active as a signer of ${world.multisig}@active.`,
    );
    expect(review.effects.access).to.have.length(1);
    expect(review.effects.access[0]).to.deep.include({
      gains: [`${world.dave}@active`],
      loses: [...signers],
    });
    expect(review.warnings).to.deep.equal(review.findings.map(({ text }) => text));
  });

  scenario('sees a link to a permission that one outsider controls, and its removal', async (world) => {
    const ops = `${world.multisig}@ops`;
    await world.push(updateAuth(ops, authority(1, [world.dave])));
    for (const [level, action] of [
      [ops, ''],
      [ops, 'transfer'],
      [`${world.multisig}@eosio.any`, 'transfer'],
    ]) {
      const review = await reviewOf(world, [linkAuth(level, world.token, action)]);
      expect(review.alarms).to.deep.equal(['sole_control', 'link_changed']);
      expect(review.said('sole_control')).to.include(`${world.dave} can sign`).and.include(world.token);
      // The signers of active can still sign, because active is the parent.
      expect(review.effects.access.flatMap(({ loses }) => loses)).to.deep.equal([]);
    }
    await world.push(linkAuth(ops, world.token), linkAuth(world.multisig, world.token, 'transfer'));
    expect(
      (await reviewOf(world, [unlinkAuth(world.multisig, world.token, 'transfer')])).dangers,
    ).to.deep.equal(['sole_control']);
    const narrowed = await reviewOf(world, [unlinkAuth(world.multisig, world.token)]);
    expect(narrowed.alarms).to.deep.equal(['link_changed']);
    expect(narrowed.effects.access[0].gains).to.deep.equal([]);
    expect(narrowed.effects.access[0].loses).to.deep.equal([`${world.dave}@active`]);
    expect(narrowed.effects.access[0].loses_alone).to.deep.equal([
      { kind: 'account', name: world.dave, wait: 0, through: [] },
    ]);
  });

  scenario(
    'follows a change of the only signer up to the permission that lists it',
    async (world, signers) => {
      const board = `${world.multisig}@board`;
      await world.push(
        updateAuth(board, authority(2, signers)),
        updateAuth(world.multisig, authority(1, [board])),
      );
      const review = await reviewOf(world, [
        world.transfer(1),
        updateAuth(board, authority(1, [world.dave])),
        updateAuth(`${world.multisig}@spare`, authority(2, signers)),
      ]);
      expect(review.findings.filter(({ severity }) => severity === 'danger')).to.deep.equal([
        {
          code: 'sole_control',
          severity: 'danger',
          action: 2,
          text: `After execution, ${world.dave} can act as ${world.multisig}@active without any other signer. Sign only if you mean to give one signer that power.`,
        },
      ]);
      expect((await reviewOf(world, [deleteAuth(board)])).said('locked_out')).to.equal(
        `After execution, nobody can meet the threshold of ${world.multisig}@active. Only ${world.multisig}@owner could repair the permission. Check its signers and their weights.`,
      );
    },
  );

  scenario('sees that removing a link lets a permission with one signer sign the action', async (world) => {
    await world.push(
      updateAuth(world.multisig, authority(1, [world.dave])),
      linkAuth(`${world.multisig}@owner`, world.token),
    );
    expect((await reviewOf(world, [unlinkAuth(world.multisig, world.token)])).dangers).to.deep.equal([
      'sole_control',
    ]);
    const below = updateAuth(`${world.multisig}@ops`, authority(1, [world.dave]));
    expect((await reviewOf(world, [below])).dangers).to.deep.equal([]);
  });

  scenario('sees a wait that meets the threshold, alone or with one signer', async (world, signers) => {
    const change = (weight) => [updateAuth(world.multisig, authority(2, signers, [[60, weight]]))];
    const open = await reviewOf(world, change(2));
    expect(open.dangers).to.deep.equal(['open_to_anyone']);
    expect(open.said('open_to_anyone')).to.include(
      `anyone can act as ${world.multisig}@active by waiting 1m`,
    );
    expect((await reviewOf(world, change(1))).said('sole_control'))
      .to.include(`After execution, ${world.alice} (after a wait of 1m)`)
      .and.include('can each act as');
  });

  scenario('treats a shorter wait as a gain of control, but not a longer wait', async (world) => {
    const after = (seconds) => updateAuth(world.multisig, authority(2, [world.dave], [[seconds, 1]]));
    await world.push(after(60));
    expect((await reviewOf(world, [after(30)])).dangers).to.deep.equal(['sole_control']);
    expect((await reviewOf(world, [after(90)])).alarms).to.deep.equal(['permission_changed']);
  });

  scenario('does not report that a new signer can do alone what anyone could already do', async (world) => {
    const [open, other] = ['open', 'other'].map((name) => `${world.multisig}@${name}`);
    await world.push(updateAuth(open, authority(1, [], [[60, 1]])), updateAuth(other, world.byKey));
    expect(
      (await reviewOf(world, [updateAuth(other, authority(2, [world.dave, world.fund]))])).dangers,
    ).to.deep.equal(['takeover']);
  });

  scenario('sees an owner that nobody can meet', async (world) => {
    const owner = `${world.multisig}@owner`;
    for (const auth of [authority(1, [owner]), keyAuthority(NULL_KEY), authority(1, ['eosio.null'])]) {
      const review = await reviewOf(world, [updateAuth(owner, auth)]);
      expect(review.dangers).to.deep.equal(['locked_out']);
      expect(review.said('locked_out')).to.equal(
        `After execution, nobody can meet the threshold of ${owner}. This cannot be undone. Check its signers and their weights.`,
      );
    }
    expect(
      (await reviewOf(world, [updateAuth(owner, authority(1, [world.multisig]))])).dangers,
    ).to.deep.equal([]);
  });

  scenario('sees that one key or account controls several signers', async (world, [alice, bob]) => {
    const key = newKey();
    const [one, two] = [world.name('one'), world.name('two')];
    await world.push(newAccount(one, key), newAccount(two, key));
    const saidWith = async (...members) =>
      (await reviewOf(world, [updateAuth(world.multisig, authority(2, [bob, ...members]))])).said(
        'sole_control',
      );
    expect(await saidWith(one, two)).to.equal(
      `After execution, the key ${key} (which signs for ${one} and ${two}) can act as ${world.multisig}@active without any other signer. Sign only if you mean to give one signer that power.`,
    );
    expect(await saidWith(alice, world.alice)).to.include(`After execution, ${world.alice} can`);
    expect(await saidWith(one)).to.equal('');
  });

  scenario(
    'names the account, key or contract that can act alone, and not the key of that account',
    async (world) => {
      const [key, one] = [newKey(), world.name('one')];
      await world.push(newAccount(one, key));
      const said = async (auth) =>
        (await reviewOf(world, [updateAuth(world.multisig, auth)])).said('sole_control');
      expect(await said(authority(1, [one]))).to.include(`After execution, ${one} can`);
      expect(await said(keyAuthority(key))).to.include(`After execution, the key ${key} can`);
      for (const contract of [world.token, world.multisig]) {
        expect(await said(authority(1, [`${contract}@eosio.code`]))).to.include(
          `After execution, the code of ${contract} can`,
        );
      }
    },
  );

  scenario(
    'gives only a caution for a new signer or threshold that lets nobody act alone',
    async (world, [alice, bob, carol]) => {
      const review = await reviewOf(world, [
        updateAuth(world.multisig, authority(3, [alice, bob, world.dave])),
      ]);
      expect(review.alarms).to.deep.equal(['permission_changed']);
      expect(review.said('permission_changed')).to.include(
        `adds ${world.dave}@active as a signer of ${world.multisig}@active. The action also removes ${carol} as a signer, and changes the threshold from 2 to 3.`,
      );
      expect(
        (await reviewOf(world, [updateAuth(world.multisig, authority(2, [alice, bob, carol]))])).findings,
      ).to.deep.equal([]);
    },
  );

  scenario('still reports an eosio.code permission that a later action removes', async (world, signers) => {
    const grant = updateAuth(world.multisig, authority(1, [`${world.token}@eosio.code`]));
    const review = await reviewOf(world, [grant, updateAuth(world.multisig, authority(2, signers))]);
    expect(review.alarms).to.deep.equal([
      'permission_changed',
      'code_grant',
      'permission_changed',
      'overwritten',
    ]);
  });

  scenario('notes a new account, and warns if that account then controls the treasury', async (world) => {
    const name = world.name('fresh');
    const created = await reviewOf(world, [newAccount(name, newKey())]);
    expect([created.alarms, created.notes]).to.deep.equal([[], ['new_account']]);
    expect(created.text).to.match(/@owner: threshold 1\n +\+1 PUB_K1_\w+\n.*@active: threshold 1/);
    const handed = await reviewOf(world, [
      newAccount(name, newKey()),
      updateAuth(world.multisig, authority(1, [name])),
    ]);
    expect(handed.said('sole_control')).to.equal(
      `After execution, ${name} can act as ${world.multisig}@active without any other signer. Sign only if you mean to give one signer that power.`,
    );
  });

  scenario('sees new signers who need no current signer', async (world, [alice, bob, carol]) => {
    const [dave, fund] = [world.dave, world.fund].map((name) => `${name}@active`);
    const reviewed = (...change) => reviewOf(world, [updateAuth(world.multisig, authority(...change))]);
    expect((await reviewed(2, [alice, bob, carol, dave, fund])).said('takeover')).to.include(
      `the new signers ${dave} and ${fund} can together act as ${world.multisig}@active, without any current signer`,
    );
    expect((await reviewed(3, [alice, dave, fund], [[60, 1]])).dangers).to.deep.equal(['takeover']);
    expect((await reviewed(3, [alice, bob, carol, dave, fund])).dangers).to.deep.equal([]);
    expect((await reviewed(2, [world.alice, world.bob])).dangers).to.deep.equal([]);
    const keys = [newKey(), newKey()].sort((a, b) => compareKeys(parsePublicKey(a), parsePublicKey(b)));
    const byKeys = { ...authority(2, [alice]), keys: keys.map((key) => ({ key, weight: 1 })) };
    expect((await reviewOf(world, [updateAuth(world.multisig, byKeys)])).dangers).to.deep.equal(['takeover']);
  });

  scenario(
    'sees a takeover through a link, but none by a new account that the current signers control',
    async (world, signers) => {
      const [ops, [team]] = [`${world.multisig}@ops`, await world.createAccounts(['team'])];
      await world.push(updateAuth(ops, authority(2, [world.dave, world.fund])));
      expect((await reviewOf(world, [linkAuth(ops, world.token)])).dangers).to.deep.equal(['takeover']);
      await world.push(
        ...['active', 'owner'].map((name) => updateAuth(`${team}@${name}`, authority(2, signers))),
      );
      expect(
        (await reviewOf(world, [updateAuth(world.multisig, authority(2, [team, world.dave]))])).dangers,
      ).to.deep.equal([]);
      expect(
        (await reviewOf(world, [updateAuth(`${world.multisig}@owner`, authority(2, signers))])).dangers,
      ).to.deep.equal([]);
      const lower = updateAuth(
        `${world.multisig}@owner`,
        authority(2, { [world.multisig]: 2, [world.dave]: 1, [world.fund]: 1 }),
      );
      expect((await reviewOf(world, [lower])).dangers).to.deep.equal(['takeover']);
    },
  );

  scenario('calls new code on a privileged account a danger', async (world) => {
    const alarms = async (...actions) => (await reviewOf(world, actions)).alarms;
    expect(await alarms(setCode(world.contract, TOKEN.wasm))).to.deep.equal(['privileged_code', 'new_code']);
    expect(await alarms(setPriv(world.dave), setCode(world.dave, TOKEN.wasm))).to.include('privileged_code');
    expect(await alarms(setCode(world.dave, TOKEN.wasm))).to.deep.equal(['new_code']);
    expect(await alarms(setAbi(world.contract, TOKEN.abi))).to.deep.equal(['new_abi']);
    const removal = await reviewOf(world, [setCode(world.contract, new Uint8Array())]);
    expect(removal.said('privileged_code')).to.include('removes the contract');
  });

  scenario('warns of a link, code or ABI that is set twice', async (world) => {
    const { dave, token, multisig } = world;
    const review = await reviewOf(world, [
      linkAuth(multisig, token, 'open'),
      linkAuth(multisig, token, 'close'),
      ...setContract(dave, TOKEN),
      linkAuth(`${multisig}@owner`, token, 'open'),
      ...setContract(dave, MSIG),
    ]);
    expect(review.said('overwritten').match(/^Action .*?(?=\. Only)/gm)).to.deep.equal([
      `Action 5 overwrites action 1's change to the link of ${multisig} for ${token}::open`,
      `Action 6 overwrites action 3's change to the code of ${dave}`,
      `Action 7 overwrites action 4's change to the ABI of ${dave}`,
    ]);
  });

  scenario('calls a privilege a danger, and its removal a note', async (world) => {
    expect((await reviewOf(world, [setPriv(world.dave)])).dangers).to.deep.equal(['privilege_granted']);
    const removal = await reviewOf(world, [setPriv(world.contract, false)]);
    expect([removal.alarms, removal.notes]).to.deep.equal([[], ['privilege_removed']]);
  });
});
