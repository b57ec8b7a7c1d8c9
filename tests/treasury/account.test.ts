import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { systemAction } from '../../src/antelope/abi/system.js';
import { authority, keyAuthority, level, linkAuth, updateAuth } from '../../src/antelope/builders.js';
import { parsePublicKey } from '../../src/antelope/keys.js';
import { clientOf, errorOf } from '../support/client.js';
import { answerOf, blocking, edited } from '../support/providers.js';
import { NULL_KEY } from '../support/sample-abi.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { deployTrickster } from '../support/trickster.js';

const newKey = () => String(PrivateKey.generate('K1').toPublic());

/** Gives each permission of these accounts a key that no other account has. */
const ownKeys = (...levels) => levels.map((level) => updateAuth(level, keyAuthority(newKey())));

/**
 * Applies the changes, gives each signer keys of its own, makes `active` the only signer of `owner`, and runs the
 * check-up.
 */
async function checkUp(world, changes = [], { keepsOwner = false, shared = [] } = {}) {
  const { alice, bob, carol, dave, multisig, signers } = world;
  const levels = [
    ...signers.slice(0, 2),
    ...[alice, bob, carol, dave].flatMap((name) => [`${name}@active`, `${name}@owner`]),
  ];
  await world.push(
    ...changes,
    ...ownKeys(...levels.filter((level) => !shared.includes(level))),
    ...(keepsOwner ? [] : [updateAuth(`${multisig}@owner`, authority(1, [multisig]))]),
  );
  return clientOf(world).client.checkUp(multisig);
}

const codes = (findings) => findings.map(({ code, severity }) => `${code} ${severity}`);
const withMembers = (world, threshold, more = {}, waits = []) =>
  updateAuth(
    world.multisig,
    authority(threshold, { ...Object.fromEntries(world.signers.map((level) => [level, 1])), ...more }, waits),
  );

describe('the check-up of an account', () => {
  scenario('finds nothing in a two-of-three multisig whose active controls its owner', async (world) => {
    expect(await checkUp(world)).to.deep.equal([]);
  });

  scenario('warns of a single owner key, and names it', async (world) => {
    const findings = await checkUp(world, [], { keepsOwner: true });
    expect(codes(findings)).to.deep.equal(['owner_bypass danger']);
    expect(findings[0].text).to.include(
      `The key ${chain.key.toPublic()} can act as ${world.multisig}@owner without anyone else's approval`,
    );
    expect(findings[0].text)
      .to.include('and replace every signer')
      .and.include(`make ${world.multisig}@active the only signer`);
  });

  scenario(
    'warns of an account that controls owner, less severely if that account is a multisig',
    async (world) => {
      const ownedByFund = updateAuth(`${world.multisig}@owner`, authority(1, [world.fund]));
      const board = authority(2, [world.alice, world.bob, world.dave]);
      await world.push(ownedByFund);
      expect(codes(await clientOf(world).client.checkUp(world.multisig))).to.include('owner_bypass danger');
      const findings = await checkUp(
        world,
        [updateAuth(world.fund, board), updateAuth(`${world.fund}@owner`, board)],
        { keepsOwner: true },
      );
      expect(codes(findings)).to.deep.equal(['owner_bypass caution']);
    },
  );

  scenario('rates a permission link by the action that it allows', async (world) => {
    const { multisig, token, contract, fund } = world;
    const findings = await checkUp(world, [
      ...ownKeys(`${multisig}@spend`, `${multisig}@idle`),
      linkAuth(`${multisig}@spend`, token, 'transfer'),
      linkAuth(`${multisig}@spend`, fund, 'claim'),
      linkAuth(`${multisig}@spend`, contract, 'approve'),
    ]);
    expect(codes(findings)).to.deep.equal(['link_bypass danger', 'link_bypass caution', 'link_bypass note']);
    expect(findings[0].text).to.include(`${token}::transfer`).and.include(`${multisig}@spend`);
    expect(findings[0].text).to.include(`could transfer whatever ${multisig} owns in the contract ${token}`);
    expect(findings[1].text).to.include(`could use that action in the name of ${multisig}`);
  });

  scenario('warns that a link to eosio.any opens an action to every permission', async (world) => {
    const changes = [
      ...ownKeys(`${world.multisig}@idle`),
      linkAuth(`${world.multisig}@eosio.any`, world.token),
    ];
    const findings = await checkUp(world, changes);
    expect(codes(findings)).to.deep.equal(['link_bypass danger']);
    expect(findings[0].text)
      .to.include(`could use every action of ${world.token}`)
      .and.include('link to eosio.any');
  });

  scenario(
    'warns of a contract that meets the threshold, and not of one that only adds weight',
    async (world) => {
      await world.push(withMembers(world, 2, { [`${world.fund}@eosio.code`]: 1 }));
      expect(codes(await clientOf(world).client.checkUp(world.multisig)).join()).to.not.include(
        'code_bypass',
      );
      const findings = await checkUp(world, [withMembers(world, 2, { [`${world.fund}@eosio.code`]: 2 })]);
      expect(codes(findings)).to.deep.equal(['code_bypass danger']);
      expect(findings[0].text).to.include(`${world.fund}@eosio.code`);
    },
  );

  scenario("does not advise removing the multisig contract's own eosio.code", async (world) => {
    const [{ code, text }] = await checkUp(world, [
      withMembers(world, 2, { [`${world.contract}@eosio.code`]: 2 }),
    ]);
    expect(code).to.equal('code_bypass');
    expect(text)
      .to.include('cannot execute proposals without that signer')
      .and.not.include('Unless you trust');
  });

  scenario(
    'warns of one key that controls enough signers to reach the threshold',
    async (world, [alice, bob]) => {
      const findings = await checkUp(world, [], { shared: [alice, bob] });
      expect(codes(findings)).to.deep.equal(['shared_key danger']);
      expect(findings[0].text).to.include(`${world.alice} and ${world.bob}`);
    },
  );

  scenario(
    "warns of one key that controls several signers' owner permissions, which can replace those signers",
    async (world) => {
      const findings = await checkUp(world, [], { shared: [`${world.alice}@owner`, `${world.carol}@owner`] });
      expect(codes(findings)).to.deep.equal(['shared_key danger']);
    },
  );

  scenario("warns of an account that controls two signers' owner permissions", async (world) => {
    const owned = [world.alice, world.bob].map((name) => `${name}@owner`);
    await world.push(...ownKeys(...world.signers.slice(0, 2)));
    const findings = await checkUp(
      world,
      owned.map((level) => updateAuth(level, authority(1, [world.dave]))),
      { shared: owned },
    );
    expect(codes(findings)).to.deep.equal(['acts_alone danger']);
    expect(findings[0].text)
      .to.include(`The account ${world.dave}`)
      .and.include(`That account is not listed in ${world.multisig}@active`);
  });

  scenario(
    'gives a caution if one key controls two signers, and a third signer is still needed',
    async (world, [alice, bob]) => {
      const findings = await checkUp(world, [withMembers(world, 3, { [world.dave]: 1 })], {
        shared: [alice, bob],
      });
      expect(codes(findings)).to.deep.equal(['shared_key caution']);
    },
  );

  scenario('warns of a signer who reaches the threshold alone after a wait', async (world, [alice]) => {
    const findings = await checkUp(world, [
      withMembers(world, 3, { [alice]: 2, [world.dave]: 1 }, [[86_400, 1]]),
    ]);
    expect(codes(findings)).to.deep.equal(['acts_alone danger']);
    expect(findings[0].text)
      .to.include(`${world.alice} (after a wait of 1d)`)
      .and.not.include('is not listed');
  });

  scenario(
    'warns of a key that can replace the permission in which the account lists its signers',
    async (world, signers) => {
      const { multisig } = world;
      await world.push(...ownKeys(`${multisig}@admin`));
      const findings = await checkUp(world, [
        updateAuth(`${multisig}@members`, authority(2, [...signers]), { parent: 'admin' }),
        updateAuth(multisig, authority(1, [`${multisig}@members`])),
      ]);
      expect(codes(findings)).to.deep.equal(['acts_alone danger']);
    },
  );

  scenario(
    'warns of a signer who can also replace the code of a contract that is a signer',
    async (world) => {
      const findings = await checkUp(world, [
        withMembers(world, 2, { [`${world.fund}@eosio.code`]: 1 }),
        updateAuth(`${world.fund}@deploy`, authority(1, [world.alice])),
        linkAuth(`${world.fund}@deploy`, 'eosio', 'setcode'),
      ]);
      expect(codes(findings)).to.deep.equal(['acts_alone danger']);
      expect(findings[0].text).to.include(world.alice);
    },
  );

  scenario('warns of a single owner key if the only key of active cannot sign alone', async (world) => {
    const { multisig, fund } = world;
    await world.push(...ownKeys(`${fund}@active`, `${fund}@owner`));
    for (const [threshold, key] of [
      [2, newKey()],
      [1, parsePublicKey(NULL_KEY)],
    ]) {
      const active = { ...authority(threshold, [`${fund}@eosio.code`]), keys: [{ key, weight: 1 }] };
      await world.push(updateAuth(multisig, active));
      const found = codes(await clientOf(world).client.checkUp(multisig));
      expect(found).to.include.members(['owner_bypass danger', 'one_loss_locks caution']);
      expect(found).to.not.include('not_a_multisig caution');
    }
  });

  scenario("counts whoever can create a signer's deleted permission again", async (world, [alice, bob]) => {
    const { multisig, contract, dave } = world;
    await checkUp(
      world,
      [withMembers(world, 2, { [dave]: 1 }), updateAuth(`${world.alice}@game`, world.byKey)],
      {
        shared: [`${world.alice}@active`, `${world.alice}@owner`, bob],
      },
    );
    const [account] = alice.split('@');
    await world.push(
      systemAction('unlinkauth', level(account), { account, code: contract, type: '' }),
      systemAction('deleteauth', level(account), { account, permission: 'msig' }),
      ...ownKeys(`${account}@active`, `${account}@owner`),
    );
    // The key of alice@game can create alice@msig as a child of alice@game.
    expect(codes(await clientOf(world).client.checkUp(multisig))).to.deep.equal(['shared_key danger']);
  });

  scenario(
    'does not call an account locked if its signers can create their permissions again',
    async (world) => {
      const deletions = [world.alice, world.bob].flatMap((account) => [
        systemAction('unlinkauth', level(account), { account, code: world.contract, type: '' }),
        systemAction('deleteauth', level(account), { account, permission: 'msig' }),
      ]);
      expect(await checkUp(world, deletions, { shared: world.signers.slice(0, 2) })).to.deep.equal([]);
    },
  );

  scenario(
    'gives a caution if one key controls two signers of a permission that active lists',
    async (world) => {
      const { multisig, signers, dave } = world;
      const changes = [
        updateAuth(`${multisig}@members`, authority(3, [...signers, dave])),
        updateAuth(multisig, authority(1, [`${multisig}@members`])),
      ];
      const findings = await checkUp(world, changes, { shared: signers.slice(0, 2) });
      expect(codes(findings)).to.deep.equal(['shared_key caution']);
      expect(findings[0].text).to.include(`so ${multisig}@members needs fewer people`);
    },
  );

  scenario("follows links to core.vaulta, which can replace an account's active", async (world) => {
    const { multisig, alice, bob } = world;
    const links = { [multisig]: 'updateauth', [alice]: '', [bob]: 'linkauth' };
    const provider = edited(chain.provider, async (name, _, ask) => {
      if (name !== 'get_account') return undefined;
      const { json } = await ask();
      const hot = json.permissions.find(({ perm_name }) => perm_name === 'hot');
      const action = links[json.account_name];
      if (hot) hot.linked_actions = [{ account: 'core.vaulta', ...(action && { action }) }];
      return answerOf(json);
    });
    const hot = [alice, bob].map((name) => updateAuth(`${name}@hot`, world.byKey));
    expect(await checkUp(world, [...hot, ...ownKeys(`${multisig}@hot`)])).to.deep.equal([]);
    const findings = await clientOf(world, provider).client.checkUp(multisig);
    expect(codes(findings)).to.deep.equal(['shared_key danger', 'link_bypass danger']);
    expect(findings[1].text).to.include(`could change who controls ${multisig}`);
  });

  scenario(
    'does not report a shared key if each of its two permissions is enough alone',
    async (world, [alice, bob, carol]) => {
      const either = `${world.multisig}@either`;
      const changes = [
        updateAuth(either, authority(1, [alice, world.alice])),
        updateAuth(world.multisig, authority(2, [either, bob, carol])),
      ];
      expect(await checkUp(world, changes)).to.deep.equal([]);
    },
  );

  scenario('gives only a caution when the account lists its own eosio.code', async (world) => {
    const changes = [withMembers(world, 2, { [`${world.multisig}@eosio.code`]: 2 })];
    expect(codes(await checkUp(world, changes))).to.deep.equal(['code_bypass caution']);
  });

  scenario('warns of a wait that lets anyone act for the account', async (world) => {
    expect(codes(await checkUp(world, [withMembers(world, 2, {}, [[3600, 2]])]))).to.deep.equal([
      'open_to_anyone danger',
    ]);
  });

  scenario(
    "warns that losing one signer's keys would lock a three-of-three multisig for good",
    async (world) => {
      const findings = await checkUp(world, [withMembers(world, 3)]);
      expect(codes(findings)).to.deep.equal(['one_loss_locks danger']);
      for (const name of [world.alice, world.bob, world.carol]) expect(findings[0].text).to.include(name);
    },
  );

  scenario(
    'names only the signer whose loss would lock active, and says that owner could fix that',
    async (world, [alice]) => {
      const findings = await checkUp(world, [withMembers(world, 3, { [alice]: 2 })], { keepsOwner: true });
      expect(codes(findings)).to.deep.equal(['owner_bypass danger', 'one_loss_locks caution']);
      expect(findings[1].text).to.include(`Losing the keys of ${world.alice} would lock`);
      // A lower threshold could let one signer act alone, so the advice must not suggest it.
      expect(findings[1].text)
        .to.match(/more signers/)
        .and.not.match(/lower/i);
      expect(findings[1].text).to.include(`only ${world.multisig}@owner could fix that`);
    },
  );

  scenario('reports a single-key account, a locked account and a privileged account', async (world) => {
    const { client } = clientOf(world);
    expect(codes(await client.checkUp(world.dave))).to.deep.equal(['not_a_multisig caution']);
    expect(codes(await client.checkUp('eosio.null'))).to.deep.equal(['locked danger']);
    expect(codes(await client.checkUp(world.contract))).to.include('privileged caution');
  });
});

describe("an account's overview", () => {
  scenario(
    'includes tokens that were named, tokens in the queue and tokens in the history',
    async (world) => {
      const [given, received] = [
        await deployTrickster(world, 'given', 'honest', 'GIV'),
        await deployTrickster(world, 'got', 'honest', 'GOT'),
      ];
      await deployTrickster(world, 'unseen');
      const since = new Date(await chain.now()).toISOString();
      const { client, send } = clientOf(world, chain.provider, { history: chain.provider });
      await world.propose();
      await send(received.transfer(5));
      await chain.wait(1000);
      const { holdings, queue, ledger, findings } = await client.account(world.multisig, {
        tokens: [given.account],
        since,
      });
      expect(holdings).to.deep.equal([
        { contract: given.account, balance: '2000 GIV' },
        { contract: world.token, balance: '100.0000 SYS' },
        { contract: received.account, balance: '1995 GOT' },
      ]);
      expect([queue.length, ledger.transfers.length]).to.deep.equal([1, 1]);
      expect(codes(findings)).to.include('owner_bypass danger');
    },
  );

  scenario('says what it could not read, and refuses a token that does not exist', async (world) => {
    const history = edited(chain.provider, (name) => (name === 'get_info' ? undefined : answerOf({}, 502)));
    const { client } = clientOf(world, chain.provider, { history });
    const { ledger, notes } = await client.account(world.dave, { tokens: [world.token, world.fund] });
    expect(ledger).to.equal(null);
    expect(notes.join('\n')).to.match(
      /has no balance in the token contract token[^]*balances in fund.* cannot be read[^]*payments could not be read/,
    );
    expect(await errorOf(client.account(world.dave, { tokens: ['nobody'] }), 'input')).to.include({
      code: 'unknown_account',
    });
    const down = clientOf(world, blocking(chain.provider, /get_table_rows/)).client;
    await errorOf(down.holdings(world.multisig, { tokens: [world.token] }), 'node');
  });

  scenario('warns when RAM is low', async (world) => {
    const withRam = (ram_quota, ram_usage) => {
      const provider = edited(chain.provider, async (name, _, ask) =>
        name === 'get_account' ? answerOf({ ...(await ask()).json, ram_quota, ram_usage }) : undefined,
      );
      return clientOf(world, provider).client.holdings(world.multisig);
    };
    const low = await withRam(5000, 4700);
    expect([low.ram, codes(low.findings)]).to.deep.equal([{ used: 4700, quota: 5000 }, ['low_ram caution']]);
    expect((await withRam(20_000, 4700)).findings).to.deep.equal([]);
    expect((await withRam(-1, 4700)).ram).to.equal(null);
  });

  emulatorScenario("lists the signers' expired proposals separately from the queue", async (world) => {
    await world.propose({ name: 'old', expiresIn: 10 });
    await world.propose({ name: 'spam', proposer: world.dave, expiresIn: 10 });
    await world.propose({ name: 'new' });
    await chain.wait(20_000);
    const { client } = clientOf(world);
    const { queue, expired } = await client.account(world.multisig);
    const names = (entries) => entries.map(({ proposal_name }) => proposal_name);
    expect([names(queue), names(expired), names(await client.queue(world.multisig))]).to.deep.equal([
      ['new'],
      ['old'],
      ['new'],
    ]);
    expect(queue[0].conflicts).to.deep.equal([]);
  });
});
