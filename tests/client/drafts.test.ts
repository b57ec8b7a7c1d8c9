import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { setRamQuota } from '../../harness/builders.js';
import { ramUsage } from '../../harness/chain.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { letters } from '../../harness/world.js';
import { linkAuth } from '../../src/antelope/builders.js';
import { clientOf, errorText } from '../support/client.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const draftOf = (world, kind, fields) =>
  clientOf(world).client.draft({ kind, token: world.token, ...fields });
const refusal = (world, kind, fields) => errorText(draftOf(world, kind, fields), 'input');

/** Proposes the drafts' files, approves and executes. */
async function run(world, ...drafts) {
  const { client, send, actions } = clientOf(world);
  const prepared = await client.prepareProposal({
    proposer: world.alice,
    name: 'drafted',
    actions: drafts.map(({ file }) => file),
  });
  expect(JSON.stringify(prepared.transaction.actions)).to.equal(
    JSON.stringify(drafts.flatMap((each) => each.actions)),
  );
  const id = { proposer: world.alice, proposal_name: 'drafted' };
  await send(
    prepared.action,
    ...world.signers.slice(0, 2).map((level) => actions.approve(id, level, prepared.hash)),
  );
  await send(actions.exec(id, world.dave));
  return prepared;
}

describe('a draft', () => {
  scenario("of a transfer takes the token's precision, and refuses what could never run", async (world) => {
    const fields = { from: world.multisig, to: world.fund, quantity: '12.5 SYS', memo: '\u202eé' };
    const draft = await draftOf(world, 'transfer', fields);
    expect(JSON.parse(draft.file)[0].data).to.deep.equal({ ...fields, quantity: '12.5000 SYS' });
    await run(world, draft, await draftOf(world, 'transfer', { ...fields, quantity: '0.500000 SYS' }));
    expect(await world.balance()).to.equal(13);
    expect((await draftOf(world, 'transfer', { ...fields, quantity: '88 SYS' })).notes.join()).to.include(
      'has only 87.0000 SYS',
    );
    expect((await draftOf(world, 'transfer', { ...fields, quantity: '1.250 SYS' })).notes).to.include(
      'Warning: This draft pays 1.25 SYS. If you meant 1250 SYS, write the amount without the point.',
    );
    for (const [change, cause] of [
      [{ quantity: '0.00001 SYS' }, 'never rounded'],
      [{ quantity: '1,000 SYS' }, 'Write 1000 SYS if it marks thousands, or 1 SYS if it marks decimals'],
      [{ quantity: '12,5 SYS' }, 'decimal comma'],
      [{ quantity: '1 EOS' }, 'no token EOS'],
      [{ quantity: `${'9'.repeat(18)} SYS` }, 'larger than any token allows'],
      [{ to: 'nobody' }, 'does not exist'],
      [{ token: world.dave }, 'no token SYS'],
      [{ from: `${world.alice}@msig` }, 'may not sign'],
    ]) {
      expect(await refusal(world, 'transfer', { ...fields, ...change })).to.include(cause);
    }
    await world.push(linkAuth(`${world.multisig}@owner`, world.token));
    expect(String((await draftOf(world, 'transfer', fields)).actions[0].authorization)).to.equal(
      `${world.multisig}@owner`,
    );
  });

  scenario('gives each note and warning as data, and as a plain string', async (world) => {
    const { client } = clientOf(world);
    const request = {
      kind: 'transfer',
      from: world.multisig,
      to: world.fund,
      quantity: '101 SYS',
      token: world.token,
    };
    for (const { messages, notes } of [
      await client.draft(request),
      ...(await client.draftSteps([request])),
    ]) {
      const [count, total, shortfall] = messages.map(({ text }) => text);
      expect(messages.map(({ severity }) => severity)).to.deep.equal(['note', 'note', 'warning']);
      expect(notes).to.deep.equal([count, total, `Warning: ${shortfall}`]);
      expect([count, total, shortfall].join()).to.not.include('Warning');
    }
  });

  // Leap 4 copies all traces whenever it adds one, so 500 payments would exceed its limit of 150 ms.
  const size = chain.isLeap4 ? 200 : 500;

  scenario(`of a payroll runs ${size} payments as one proposal, with no finding`, async (world) => {
    const staff = await world.createAccounts(Array.from({ length: size }, (_, i) => `st${letters(i)}`));
    const draft = await draftOf(world, 'payroll', {
      from: world.multisig,
      file: `to;quantity\n${staff.map((name) => `${name};0,05 SYS`).join('\n')}`,
    });
    expect(draft.notes).to.deep.equal([
      `${size} payments.`,
      `In total, ${world.multisig} pays ${size / 20}.0000 SYS (token contract ${world.token}).`,
    ]);
    expect((await run(world, draft)).findings).to.deep.equal([]);
    expect([await world.balance(staff.at(-1)), await world.balance(world.multisig)]).to.deep.equal([
      0.05,
      100 - size / 20,
    ]);
  });

  scenario(
    'of a payroll names all bad rows at once, and says how to split one that is too large',
    async (world) => {
      const payroll = (rows) =>
        refusal(world, 'payroll', { from: world.multisig, file: `to,quantity,memo\n${rows.join('\n')}` });
      expect(
        await payroll([
          'nobody,1 SYS',
          `${world.fund},1 SYS`,
          `${world.fund},1e3 SYS`,
          `${world.fund},0.00001 SYS`,
        ]),
      ).to.match(
        /3 rows.*\nRow 2: The account nobody .*\nRow 4: quantity "1e3 SYS".*\nRow 5: quantity "0.00001 SYS".*$/,
      );
      expect(await payroll(Array(2000).fill(`${world.fund},1 SYS,${'m'.repeat(250)}`))).to.include(
        'parts of at most 500 payments',
      );
    },
  );

  scenario(
    'of members starts from the permission as it is now, or creates it',
    async (world, [alice, bob, carol]) => {
      const keys = [1, 2, 3].map(() => PrivateKey.generate('K1').toPublic());
      const change = {
        level: world.multisig,
        add: [`${world.dave}=2`, bob, ...keys.map((key) => key.toLegacyString())],
        remove: [carol],
        threshold: 3,
        wait: ['1d=1'],
      };
      const ops = { level: `${world.multisig}@ops`, add: [world.dave] };
      const { effects } = await run(
        world,
        await draftOf(world, 'members', change),
        await draftOf(world, 'members', ops),
      );
      const { threshold, accounts, waits, keys: held } = effects.permissions[0].after;
      expect([threshold, waits, held.length]).to.deep.equal([3, [{ seconds: 86_400, weight: 1 }], 3]);
      expect(accounts.map(Object.values)).to.deep.equal([
        [alice, 1],
        [bob, 1],
        [`${world.dave}@active`, 2],
      ]);
      expect(
        JSON.parse((await draftOf(world, 'members', { level: world.multisig, wait: ['1d=0'] })).file)[0].data
          .auth.waits,
      ).to.deep.equal([]);
      for (const [fields, cause] of [
        [{ threshold: 9 }, 'never meet'],
        [{ threshold: '0' }, 'not a valid threshold'],
        [{ remove: [carol] }, 'not a signer'],
        [{ add: ['nobody'] }, 'does not exist'],
        [{ add: [`${world.dave}@none`] }, 'does not exist'],
        [{ add: [`${alice}=70000`] }, 'not a valid weight'],
        [{ wait: ['50d=1'] }, 'A wait must'],
        [{ add: [alice] }, 'already'],
        [{ add: [chain.key.toWif()] }, 'neither a permission nor a public key'],
        [{ level: `${world.multisig}@new`, add: [alice, bob] }, 'needs a threshold'],
      ]) {
        expect(await refusal(world, 'members', { level: world.multisig, ...fields })).to.include(cause);
      }
    },
  );

  scenario('of links adds and removes them', async (world) => {
    await run(world, await draftOf(world, 'members', { level: `${world.multisig}@ops`, add: [world.dave] }));
    const fields = { level: `${world.multisig}@ops`, targets: [`${world.token}::transfer`, world.contract] };
    expect(
      (await run(world, await draftOf(world, 'link', fields))).effects.links.map(({ after }) => after),
    ).to.deep.equal(['ops', 'ops']);
    expect(await refusal(world, 'link', fields)).to.include('nothing to change');
    await run(world, await draftOf(world, 'link', { ...fields, remove: true }));
    for (const [change, cause] of [
      [{ remove: true }, 'no link to remove'],
      [{ targets: ['eosio::updateauth'] }, 'cannot be linked'],
      [{ targets: ['nobody'] }, 'does not exist'],
      [{ level: `${world.multisig}@none` }, 'does not exist'],
    ]) {
      expect(await refusal(world, 'link', { ...fields, ...change })).to.include(cause);
    }
  });

  scenario('of a contract leaves out what is unchanged, and predicts the RAM to the byte', async (world) => {
    const draft = (build) =>
      draftOf(world, 'contract', { account: world.multisig, build: { name: 'local', ...build } });
    const before = await ramUsage(chain, world.multisig);
    await world.push(setRamQuota(world.multisig, before + 1000));
    const needed = /needs about ([\d,]+) bytes/.exec((await draft(TOKEN)).notes.join())[1];
    await world.push(setRamQuota(world.multisig, -1));
    await run(world, await draft(TOKEN));
    expect((await ramUsage(chain, world.multisig)) - before).to.equal(Number(needed.replaceAll(',', '')));
    expect((await draft({ ...TOKEN, abi: MSIG.abi })).actions.map(({ name }) => String(name))).to.deep.equal([
      'setabi',
    ]);
    expect(
      (await draft({ ...TOKEN, wasm: MSIG.wasm })).actions.map(({ name }) => String(name)),
    ).to.deep.equal(['setcode']);
    expect(await errorText(draft(TOKEN), 'input')).to.include('already');
    expect(await errorText(draft({ ...TOKEN, wasm: TOKEN.wasm.subarray(0, 99) }), 'input')).to.include(
      'damaged',
    );
  });

  scenario("of an approval includes the other proposal's hash", async (world) => {
    const inner = await world.propose({ requested: [world.multisig] });
    const fields = { ...inner.key, level: world.multisig };
    const { actions, findings } = await run(world, await draftOf(world, 'approval', fields));
    expect([actions[0].target.bound_to, findings, await inner.state()]).to.deep.equal([
      inner.hash,
      [],
      'ready',
    ]);
    for (const [change, cause] of [
      [{}, 'already'],
      [{ level: world.dave }, 'does not request approval'],
      [{ proposal_name: 'none' }, 'does not exist'],
    ]) {
      expect(await refusal(world, 'approval', { ...fields, ...change })).to.include(cause);
    }
  });
});
