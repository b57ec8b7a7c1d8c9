// Drafts that build on earlier actions, call any action, copy a proposal, or set up a multisig.
import { expect } from 'chai';
import { TOKEN } from '../../harness/contracts.js';
import { startHyperion } from '../../harness/hyperion.js';
import { authority, newAccount, rawAction, setAbi, updateAuth } from '../../src/antelope/builders.js';
import { clientOf, errorOf, errorText } from '../support/client.js';
import { SAMPLE_ABI } from '../support/sample-abi.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

/** Proposes the actions, approves as each approver, and executes. */
async function pass(world, actions, approvers = world.signers.slice(0, 2)) {
  const { client, send } = clientOf(world);
  const id = { proposer: world.alice, proposal_name: 'drafted' };
  const { action, hash } = await client.prepareProposal({ proposer: world.alice, name: 'drafted', actions });
  await send(
    action,
    ...approvers.map((level) => client.actions.approve(id, level, hash)),
    client.actions.exec(id, world.dave),
  );
}

const levelsIn = ({ accounts }) => accounts.map(({ level }) => level);
const bytesOf = (actions) => JSON.stringify(actions);

describe('a draft after earlier actions', () => {
  scenario('removes one signer and then adds another', async (world, [alice, bob, carol]) => {
    const { client } = clientOf(world);
    const first = await client.draft({ kind: 'members', level: world.multisig, remove: [carol] });
    const both = await client.draft(
      { kind: 'members', level: world.multisig, add: [world.dave] },
      { after: first.file },
    );
    expect([both.actions.length, both.actions[0].equals(first.actions[0])]).to.deep.equal([2, true]);
    await pass(world, both.file);
    expect(levelsIn(await client.authority(world.multisig))).to.deep.equal([
      alice,
      bob,
      `${world.dave}@active`,
    ]);
  });

  scenario('links a permission that an earlier step creates, but refuses to sign with it', async (world) => {
    const { client } = clientOf(world);
    const [level, pay] = [
      `${world.multisig}@ops`,
      { kind: 'transfer', to: world.fund, quantity: '1 SYS', token: world.token },
    ];
    const steps = await client.draftSteps([
      { kind: 'members', level, add: [world.dave] },
      { kind: 'link', level, targets: [`${world.token}::transfer`] },
      { ...pay, from: level },
      { ...pay, from: world.multisig },
    ]);
    expect(steps.map(({ error }) => error?.code)).to.deep.equal([
      undefined,
      undefined,
      'invalid_draft',
      undefined,
    ]);
    await pass(
      world,
      steps.flatMap(({ actions = [] }) => actions),
    );
    expect(await world.balance()).to.equal(1);
  });

  scenario('counts the earlier payments, accounts and ABIs', async (world) => {
    const { client } = clientOf(world);
    const newcomer = world.name('new');
    const after = [
      world.transfer(60),
      newAccount(newcomer, chain.key.toPublic()),
      setAbi(world.dave, SAMPLE_ABI),
    ];
    const pay = {
      kind: 'transfer',
      from: world.multisig,
      to: newcomer,
      quantity: '50 SYS',
      token: world.token,
    };
    expect((await client.draft(pay, { after })).notes.join()).to.include(
      `After the earlier steps, ${world.multisig} would have only 40.0000 SYS`,
    );
    const data = { list: [1], maybe: null, either: ['name', 'ann'] };
    const { file } = await client.draft(
      { kind: 'call', contract: world.dave, action: 'shapes', signers: [world.multisig], data },
      { after },
    );
    expect(JSON.parse(file).at(-1).data).to.deep.equal(data);
  });

  scenario('explains that an account cannot sign in the transaction that creates it', async (world) => {
    const { client } = clientOf(world);
    const account = world.name('new');
    const after = [newAccount(account, chain.key.toPublic())];
    const payment = { from: account, to: world.fund, quantity: '1 SYS', token: world.token };
    for (const request of [
      { kind: 'contract', account, build: { name: 'token', ...TOKEN } },
      { kind: 'transfer', ...payment },
      { kind: 'payroll', ...payment, file: `to,quantity\n${world.fund},1 SYS` },
      { kind: 'members', level: account, add: [world.dave] },
      { kind: 'link', level: account, targets: [world.token] },
    ]) {
      expect(await errorText(client.draft(request, { after }), 'input'), request.kind)
        .to.include(`An earlier step creates the account ${account}`)
        .and.include('separate transaction');
      expect(await errorText(client.draft(request), 'input')).to.include(`${account} does not exist`);
    }
    const both = { proposer: world.alice, name: 'both', actions: [...after, setAbi(account, TOKEN.abi)] };
    await errorOf(client.prepareProposal(both), 'refused');
  });

  scenario("warns that the earlier file's delay is lost", async (world) => {
    const after = JSON.stringify({ delay_sec: 3600, actions: [world.transfer()] });
    const { notes } = await clientOf(world).client.draft(
      { kind: 'members', level: world.multisig, threshold: 3 },
      { after },
    );
    expect(notes.join()).to.include('--delay 1h');
  });
});

describe('a draft of a call', () => {
  scenario(
    'takes its data as a value, as JSON or as hex, and names the field that is wrong',
    async (world) => {
      const call = (data, action = 'transfer') =>
        clientOf(world).client.draft({
          kind: 'call',
          contract: world.token,
          action,
          signers: [world.multisig],
          data,
        });
      const data = { from: world.multisig, to: world.fund, quantity: '10.0000 SYS', memo: '' };
      for (const form of [data, JSON.stringify(data), world.transfer().data.hexString]) {
        expect(bytesOf((await call(form)).actions)).to.equal(bytesOf([world.transfer()]));
      }
      expect(await errorText(call({ ...data, quantity: '1,5 SYS' }), 'input')).to.include('data.quantity');
      expect(await errorText(call({ ...data, quantity: '1 SYS' }), 'input')).to.include(
        'Write it as 1.0000 SYS',
      );
      expect(await errorText(call('{"from"'), 'input')).to.include('The data is not JSON');
      expect(await errorText(call({}, 'send'), 'input')).to.match(/has no action send[^]*transfer/);
      expect((await call({ ...data, to: '' })).notes.join()).to.include('is empty. Check that you meant');
    },
  );
});

describe('a copy of a proposal', () => {
  const again = (world, options = {}, fields = {}) =>
    clientOf(world, chain.provider, options).client.draft({
      kind: 'again',
      proposer: world.alice,
      proposal_name: 'sendtofund',
      ...fields,
    });

  scenario('has the same bytes, and warns while the original is open', async (world) => {
    const actions = [
      world.transfer(1, 'né'),
      rawAction(world.dave, 'odd', [world.multisig, world.dave], '00ff'),
    ];
    await world.propose({
      actions,
      delay: 60,
      description: 'Rent',
      requested: [...world.signers, world.dave],
    });
    const { file, notes, original, originalMessages, originalNotes } = await again(world);
    expect(originalMessages.map(({ severity }) => severity)).to.deep.equal(['warning']);
    expect(originalNotes).to.deep.equal([`Warning: ${originalMessages[0].text}`]);
    expect(bytesOf((await clientOf(world).client.prepareSend(file)).signable)).to.equal(bytesOf(actions));
    expect([original, notes.join().includes('still open')]).to.deep.equal([
      { description: 'Rent', delay_sec: 60 },
      true,
    ]);
  });

  scenario('warns that a copied change of signers would undo a later change', async (world, signers) => {
    await world.propose({
      actions: [updateAuth(world.multisig, authority(3, [...signers]), { signer: world.multisig })],
    });
    await world.push(updateAuth(world.multisig, authority(2, [...signers, world.dave])));
    expect((await again(world)).notes.join()).to.include(`It would remove ${world.dave}@active`);
  });

  emulatorScenario('can be made from an expired proposal, and can be executed', async (world) => {
    await world.propose({ expiresIn: 10 });
    await chain.wait(20_000);
    const { file, notes } = await again(world);
    expect(notes.join()).to.include('expired').and.not.include('Warning');
    await pass(world, file);
    expect(await world.balance()).to.equal(10);
  });

  for (const kind of ['the trace API', 'a Hyperion']) {
    scenario(
      `comes from ${kind} after the original has ended, and is chosen by hash if the name was used twice`,
      async (world, [alice, bob]) => {
        const server =
          kind === 'a Hyperion' ? await startHyperion(chain.provider, world.contract) : undefined;
        const [options, since] = [
          { history: server?.url ?? chain.provider },
          new Date(await chain.now()).toISOString(),
        ];
        const [first, second] = [await world.draft(), await world.draft({ actions: [world.transfer(2)] })];
        await clientOf(world).send(
          ...[
            first.proposeAction(),
            first.approveAction(alice),
            first.approveAction(bob),
            first.execAction(),
          ],
          ...[second.proposeAction(), second.cancelAction()],
        );
        await chain.wait(1000);
        await server?.catchUp();
        const [last, chosen] = [
          await again(world, options, { since }),
          await again(world, options, { since, hash: first.hash }),
        ];
        expect(bytesOf([last.actions, chosen.actions])).to.equal(
          bytesOf([[world.transfer(2)], [world.transfer()]]),
        );
        expect(last.notes.join()).to.match(/was cancelled[^]*2 proposals have had this name/);
        expect(chosen.notes.join()).to.include('paying twice');
        expect(await errorText(again(world), 'refused')).to.include('--history-url');
        await errorOf(again(world, options, { since, hash: '00'.repeat(32) }), 'refused');
      },
    );
  }
});

describe('a step', () => {
  scenario(
    'that leaves no signer to spare warns of a lock, and so does its review',
    async (world, [alice, bob, carol]) => {
      const { client } = clientOf(world);
      const code = `${world.fund}@eosio.code`;
      async function warnings(change) {
        const { actions, notes } = await client.draft({ kind: 'members', level: world.multisig, ...change });
        const { findings } = await client.prepareProposal({ proposer: world.alice, name: 'change', actions });
        return [notes.join(), findings.find(({ code }) => code === 'permission_changed').text];
      }
      for (const [change, needed] of [
        [{ threshold: 3 }, `each of ${alice}, ${bob} and ${carol}. If one of them loses`],
        [{ remove: [carol] }, `each of ${alice} and ${bob}. If one of them loses`],
        [{ add: [`${bob}=2`], threshold: 3 }, `${bob}. If that signer loses`],
        [{ add: [world.alice], threshold: 3 }, `${world.alice}. If that signer loses`],
        [{ add: [`${world.multisig}@eosio.code=2`], remove: [carol] }, `each of ${alice} and ${bob}.`],
        [{ add: [code], remove: [bob, carol] }, `${alice}. If that signer loses`],
        [{ add: [code], remove: [bob, carol] }, `a contract's permission (${code}).`],
        [{ add: [`${code}=2`], threshold: 4 }, `a contract's permission (${code}).`],
      ]) {
        for (const text of await warnings(change)) {
          expect(text).to.include(`would need ${needed}`).and.include('permanently');
        }
      }
      for (const change of [
        { add: [world.dave], threshold: 3 },
        { threshold: 3, wait: ['1d=1'] },
        { add: [code] },
        { add: [code], remove: [bob, carol], threshold: 1 },
      ]) {
        for (const text of await warnings(change)) expect(text).to.not.include('would need');
      }
    },
  );

  scenario('that is a file says which earlier change it undoes', async (world, [, , carol]) => {
    const { client } = clientOf(world);
    const { file } = await client.draft({ kind: 'members', level: world.multisig, add: [world.dave] });
    const [, second] = await client.draftSteps([
      { kind: 'members', level: world.multisig, remove: [carol] },
      { kind: 'file', file },
    ]);
    expect(second.notes.join()).to.include(`It would add ${carol} and ${world.dave}@active`);
  });

  scenario('that approves a proposal is refused if the proposal has a different hash', async (world) => {
    const inner = await world.propose({ requested: [world.multisig] });
    const request = { kind: 'approval', ...inner.key, level: world.multisig };
    const { client } = clientOf(world);
    expect((await client.draft({ ...request, hash: inner.hash })).notes.join()).to.include(inner.hash);
    expect(await errorOf(client.draft({ ...request, hash: '00'.repeat(32) }), 'refused')).to.include({
      code: 'hash_mismatch',
    });
  });
});

describe('the JSON of a review, as a file of actions', () => {
  async function reviewed(world, draft) {
    const proposal = await world.propose(draft);
    const { client } = clientOf(world);
    const propose = (review) =>
      client.prepareProposal({ proposer: world.bob, name: 'copy', actions: JSON.stringify(review) });
    return { proposal, propose, review: await client.review(proposal.key) };
  }

  scenario('gives the same transaction, whatever its actions are', async (world) => {
    const actions = [
      world.transfer(),
      rawAction(world.dave, 'odd', world.multisig, '00ff'),
      updateAuth(world.multisig, authority(3, world.signers), { signer: world.multisig }),
      setAbi(world.multisig, TOKEN.abi),
    ];
    const { proposal, propose, review } = await reviewed(world, {
      actions,
      delay: 60,
      expiresIn: 86_400,
      description: 'Rent',
    });
    const { hash, notes } = await propose(review);
    expect(hash).to.equal(proposal.hash);
    expect(notes.join()).to.include('run twice').and.not.include('does not have that proposal');
  });

  scenario('is refused if only one of the two forms of a transfer was edited', async (world) => {
    const { propose, review } = await reviewed(world);
    review.actions[0].transfer.quantity = '1.0000 SYS';
    expect(await errorText(propose(review), 'input')).to.include('actions[0].transfer');
    review.actions[0].data.quantity = '1.0000 SYS';
    expect((await propose(review)).notes.join()).to.include('does not have that proposal');
  });
});

describe('the guided setup', () => {
  const setup = (world, fields = {}) =>
    clientOf(world).client.draft({ kind: 'setup', account: world.fund, ...fields });

  scenario('hands over owner only after a trial with the current signers', async (world, signers) => {
    const { client, send } = clientOf(world);
    const refusesOwner = async () =>
      expect(await errorText(setup(world, { step: 'owner' }), 'input')).to.include('not the next one');
    await refusesOwner();
    await send(...(await setup(world, { members: signers, threshold: 2 })).actions);
    await refusesOwner();
    await pass(world, (await setup(world)).file);
    expect(await client.setupStep(world.fund)).to.equal('owner');

    await send(...(await setup(world, { members: [...signers, world.dave], threshold: 2 })).actions);
    await refusesOwner();
    await pass(world, (await setup(world)).file);
    await send(...(await setup(world)).actions);
    expect(levelsIn(await client.authority(`${world.fund}@owner`))).to.deep.equal([`${world.fund}@active`]);
    expect([
      await client.setupStep(world.fund),
      await client.authority(`${world.fund}@trialpassed`),
    ]).to.deep.equal([null, null]);
  });

  scenario("is not finished while one signer and a wait meet owner's threshold", async (world, signers) => {
    await world.push(
      updateAuth(world.fund, authority(2, [...signers])),
      updateAuth(`${world.fund}@owner`, authority(2, [world.carol, world.dave], [[60, 1]])),
    );
    expect(await clientOf(world).client.setupStep(world.fund)).to.equal('trial');
  });

  scenario('refuses to hand over owner if the signers depend on owner', async (world) => {
    const members = [world.alice, world.bob];
    await world.push(...members.map((name) => updateAuth(name, authority(1, [`${world.fund}@owner`]))));
    await clientOf(world).send(
      ...(await setup(world, { members: [...members, world.carol], threshold: 2 })).actions,
    );
    await pass(world, (await setup(world)).file, members);
    expect(await errorText(setup(world), 'input')).to.include('could lock');
  });

  scenario("refuses to hand over owner if only the signers' contracts would be left", async (world) => {
    const [members, owner] = [[world.alice, world.bob], `${world.fund}@owner`];
    await world.push(...members.map((name) => updateAuth(name, authority(1, [owner, `${name}@eosio.code`]))));
    await clientOf(world).send(
      ...(await setup(world, { members: [...members, world.carol], threshold: 2 })).actions,
    );
    await pass(world, (await setup(world)).file, members);
    expect(await errorText(setup(world), 'input')).to.include('could lock');
  });

  scenario('names a contract that would share control of owner', async (world, signers) => {
    const code = `${world.dave}@eosio.code`;
    const members = Object.fromEntries(signers.map((each) => [each, 1]));
    const bot = `${world.fund}@bot`;
    await world.push(
      updateAuth(bot, authority(1, [code])),
      updateAuth(world.fund, authority(2, { ...members, [bot]: 1 })),
    );
    await pass(world, (await setup(world)).file);
    expect((await setup(world)).notes.join()).to.include(`Warning: ${code} is one of the signers`);
  });

  scenario(
    'refuses signers who could not pass a proposal, and an owner that could not fix a mistake',
    async (world, signers) => {
      const refusal = (members, threshold = 2) => errorText(setup(world, { members, threshold }), 'input');
      await world.push(updateAuth(`${world.dave}@idle`, world.byKey));
      expect(await refusal(signers, 1)).to.include('none of them meets alone');
      expect(await refusal([...signers, world.alice])).to.include('count as one signer');
      expect(await refusal(signers, 4)).to.include('can never meet');
      expect(await refusal([world.alice, String(chain.key.toPublic())])).to.include('must be an account');
      expect(await refusal([world.alice, world.fund])).to.include('one of its own signers');
      expect(await refusal([world.alice, `${world.dave}@idle`])).to.include('cannot approve now');
      expect((await setup(world, { members: signers, threshold: 3 })).notes.join()).to.include(
        'If one of them loses their keys',
      );
      await world.push(updateAuth(`${world.fund}@owner`, authority(1, [world.fund])));
      expect(await refusal(signers)).to.include('nobody could fix');
    },
  );
});

describe('a review with a history API', () => {
  scenario('gives the reasons of the declines that still count', async (world, [alice, bob]) => {
    const { client, send } = clientOf(world, chain.provider, { history: chain.provider });
    const [proposal, since] = [await world.draft(), new Date(await chain.now()).toISOString()];
    await send(
      proposal.proposeAction(),
      proposal.unapproveAction(alice, 'Too soon'),
      proposal.unapproveAction(bob, 'Too much'),
    );
    await send(proposal.approveAction(alice));
    await chain.wait(1000);
    expect((await client.review(proposal.key, { since })).decline_reasons).to.deep.equal([
      { level: bob, reason: 'Too much' },
    ]);
  });
});
