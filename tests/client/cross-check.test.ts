import { FetchProvider, Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import { authority, linkAuth, updateAuth } from '../../harness/builders.js';
import { cli } from '../../harness/cli.js';
import { MSIG } from '../../harness/contracts.js';
import { serve } from '../../harness/server.js';
import { letters } from '../../harness/world.js';
import { MsigClient } from '../../src/index.js';
import { clientOf, errorOf, errorText } from '../support/client.js';
import { refusingProbe, watchingDryRuns } from '../support/dry-runs.js';
import { blocking, edited, refusalOf } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain, onNode } from '../support/suite.js';
import { deployTrickster } from '../support/trickster.js';

describe('a second node', () => {
  const withSecond = (world, crossCheck, provider = chain.provider) =>
    clientOf(world, provider, { crossCheck: edited(crossCheck) }).client;
  /** A node whose answers are edited. Its head block advances, which the emulator's would not do by itself. */
  const changing = (edit) =>
    edited(chain.provider, async (name, params, ask) => {
      if (name === 'get_info' && !onNode) await chain.wait(500);
      const answer = await ask();
      edit(name, params, answer.json);
      return answer;
    });

  scenario('that agrees lets an approval through', async (world, [, bob]) => {
    const { key, hash } = await world.propose();
    const client = withSecond(world, chain.provider);
    expect((await client.review(key)).cross_check).to.deep.equal({ outcome: 'agrees', differences: [] });
    expect(await client.prepareApproval(key, bob, hash)).to.have.length(1);
  });

  const lies = {
    "the chain's id": () => (name, params, json) => name === 'get_info' && (json.chain_id = 'ab'.repeat(32)),
    'the stored transaction':
      () =>
      (name, { table }, json) =>
        table === 'proposal' && (json.rows = json.rows.map((row) => row.replace('a086010', 'a086020'))),
    'the approvals':
      () =>
      (name, { table }, json) =>
        table === 'approvals2' && (json.rows = json.rows.map((row) => `${row.slice(0, -4)}0100`)),
    'the ABI of token':
      (world) =>
      (name, { account_name }, json) =>
        name === 'get_raw_abi' && account_name === world.token && (json.abi = ''),
    'the permissions of carol':
      (world) =>
      (name, { account_name }, json) =>
        name === 'get_account' &&
        account_name === world.carol &&
        (json.permissions[0].required_auth.threshold = 9),
  };
  for (const [subject, lie] of Object.entries(lies)) {
    scenario(`that differs on ${subject} is named, and stops an approval`, async (world, [, bob]) => {
      const { key, hash } = await world.propose();
      const { code, message } = await errorOf(
        withSecond(world, changing(lie(world))).prepareApproval(key, bob, hash),
        'refused',
      );
      expect([code, message.replace(/\.\w{3}\.$/, '.')]).to.deep.equal([
        'nodes_disagree',
        `The two nodes disagree on ${subject}.`,
      ]);
    });
  }

  describe('makes the same dry run', () => {
    const checkOf = async (world, actions, second, first = changing(() => {})) =>
      (
        await withSecond(world, second, first).review(
          (await world.propose({ name: letters(proposed++), actions })).key,
        )
      ).cross_check;
    let proposed = 0;
    /** Changes the probe's readings. */
    const misreading = (from, to) =>
      changing((name, params, json) => {
        for (const { act } of json.processed?.action_traces ?? []) {
          if (act.name === '') act.hex_data = (act.hex_data ?? act.data).replaceAll(from, to());
        }
      });
    const hexOf = (object, type) => Serializer.encode({ object, type }).hexString;

    scenario('and finds a first node that hides a debit or a changed row', async (world) => {
      const { debit, keep, account } = await deployTrickster(world, 'sly');
      const asset = (text) => hexOf(text, 'asset');
      let drift = 1900;
      for (const [action, lie, part] of [
        [debit(1500), misreading(asset('500 TRICK'), () => asset('2000 TRICK')), 'the balance changes'],
        // Varying the false value does not make it pass for one that changes with time.
        [debit(1500), misreading(asset('500 TRICK'), () => asset(`${drift++} TRICK`)), 'the balance changes'],
        [
          keep(account, 'main', 'xen'),
          misreading(hexOf('xen', 'name'), () => hexOf('ann', 'name')),
          'the changed table rows',
        ],
      ]) {
        expect(await checkOf(world, [action], chain.provider, lie)).to.deep.include({
          outcome: 'differs',
          differences: [part],
        });
      }
    });

    scenario('and finds a false earlier value, or a false number that changes with time', async (world) => {
      const { keep, call, account } = await deployTrickster(world, 'sly');
      await world.push(keep(account, 'main', 'ann', account));
      const earlier = misreading(hexOf('ann', 'name'), () => hexOf('thief', 'name'));
      expect((await checkOf(world, [keep(account, 'main', 'xen')], chain.provider, earlier)).reason).to.equal(
        `For ${account}::keepers in the scope ${account}, the first node shows "thief" and the second shows "ann".`,
      );
      let stamp = 7;
      const early = misreading(/(?<=10000000)\w{12}0600(?=0{16}ffffffff)/g, () => hexOf(stamp++, 'uint64'));
      const later = watchingDryRuns(chain.provider, () => chain.wait(500));
      expect((await checkOf(world, [call('stamp')], later, early)).outcome).to.equal('differs');
    });

    scenario(
      "and compares the payer's balance where neither node measures, and says what it left out",
      async (world) => {
        const rich = changing(
          (name, { table }, json) =>
            table === 'accounts' && (json.rows = [hexOf('900000.0000 SYS', 'asset')]),
        );
        const second = refusingProbe(changing(() => {}));
        const check = (first) => checkOf(world, [world.transfer(100)], second, refusingProbe(first));
        expect((await check(rich)).differences).to.deep.equal([`the balances in ${world.token}`]);
        expect((await check(chain.provider)).reason).to.include('Neither node measured');
      },
    );

    scenario('and finds a different outcome', async (world) => {
      const failing = watchingDryRuns(
        changing(() => {}),
        ({ actions }) =>
          actions.some(({ name }) => name.equals('exec'))
            ? refusalOf('eosio_assert_message_exception', 'frozen')
            : undefined,
      );
      const { outcome, differences } = await checkOf(world, [world.transfer()], failing);
      expect([outcome, differences[0]]).to.deep.equal(['differs', "the dry run's outcome"]);
    });

    scenario('and allows for a value that changes with time', async (world) => {
      const later = watchingDryRuns(chain.provider, () => chain.wait(500));
      const actions = [(await deployTrickster(world, 'clock')).call('stamp')];
      expect((await checkOf(world, actions, later)).outcome).to.equal('agrees');
      expect(later.runs).to.have.length(2);
    });

    scenario('or says that it could not, if only one of the two measures', async (world) => {
      const [refusing, none] = [refusingProbe(chain.provider), blocking(chain.provider, /compute/)];
      const outcome = async (...nodes) => (await checkOf(world, [world.transfer()], ...nodes)).outcome;
      expect([
        await outcome(refusing),
        await outcome(none),
        await outcome(chain.provider, refusing),
      ]).to.deep.equal(Array(3).fill('unknown'));
      expect([await outcome(refusing, refusing), await outcome(none, none)]).to.deep.equal([
        'agrees',
        'agrees',
      ]);
    });
  });

  scenario('is asked again when a review is reused', async (world) => {
    const { key } = await world.propose();
    const previous = await withSecond(world, chain.provider).review(key);
    const { cross_check } = await withSecond(world, changing(lies['the approvals']())).review(key, {
      previous,
    });
    expect([previous.cross_check.outcome, cross_check.outcome]).to.deep.equal(['agrees', 'differs']);
  });

  scenario('has not confirmed a review that was made without it', async (world) => {
    const { key } = await world.propose();
    const previous = await clientOf(world).client.review(key);
    expect((await withSecond(world, chain.provider).review(key, { previous })).cross_check.outcome).to.equal(
      'agrees',
    );
  });

  scenario('compares the proposal that a file or a draft approves', async (world, [, bob]) => {
    const inner = await world.propose({ requested: [...world.signers, world.multisig] });
    const client = withSecond(
      world,
      changing(() => {}),
      changing(lies['the stored transaction']()),
    );
    const approving = (level) => JSON.stringify(inner.approveAction(level));
    for (const attempt of [
      () => client.prepareSend(approving(bob)),
      () =>
        client.prepareProposal({ proposer: world.alice, name: 'outer', actions: approving(world.multisig) }),
      () => client.draft({ kind: 'approval', ...inner.key, level: bob }),
    ]) {
      const { code, message } = await errorOf(attempt, 'refused');
      expect([code, message]).to.deep.equal([
        'nodes_disagree',
        'The two nodes disagree on the stored transaction.',
      ]);
    }
  });

  scenario(
    'does not agree if the first node garbles the proposal that a file approves',
    async (world, [, bob]) => {
      const inner = await world.propose();
      const garbling = changing((name, { table }, json) => table === 'proposal' && (json.rows = ['00']));
      const attempt = withSecond(world, chain.provider, garbling).prepareSend([
        inner.approveAction(bob, inner.hash),
      ]);
      expect(await errorText(attempt, 'node')).to.include('cross-check could not be made');
    },
  );

  it('is refused if it is the first node', async () => {
    for (const options of [
      { url: 'https://node.example', crossCheck: 'HTTPS://Node.Example.:443/' },
      { url: 'https://node.example', crossCheck: 'http://node.example/other' },
      { url: 'http://127.0.0.1:1', crossCheck: 'http://localhost:1' },
      { url: 'http://[::1]:1', crossCheck: 'http://0x7f.1:1' },
      { crossCheck: 'http://localhost:8888' },
      { provider: new FetchProvider('https://node.example'), crossCheck: 'https://node.example' },
      { provider: chain.provider, crossCheck: chain.provider },
    ]) {
      expect((await errorOf(() => new MsigClient(options), 'input')).code).to.equal('invalid_url');
    }
    expect(
      () => new MsigClient({ url: 'http://127.0.0.1:1', crossCheck: 'http://127.0.0.1:2' }),
    ).to.not.throw();
  });

  scenario('exposes a first node that hides the proposal', async (world) => {
    const { key } = await world.propose();
    const hiding = changing((name, { table }, json) => table && (json.rows = []));
    expect(await errorOf(withSecond(world, chain.provider, hiding).review(key), 'refused')).to.include({
      code: 'nodes_disagree',
    });
  });

  scenario('that only lags behind still agrees', async (world) => {
    const { key } = await world.propose();
    const until = Date.now() + 2000;
    const late = changing((name, { table }, json) => {
      if (Date.now() > until) return;
      if (table) json.rows = [];
      if (name === 'get_info') json.head_block_num -= 50;
    });
    expect((await withSecond(world, late).review(key)).cross_check.outcome).to.equal('agrees');
  });

  scenario('that is down is reported, and nothing is approved', async (world, [, bob]) => {
    const { key, hash } = await world.propose();
    const client = withSecond(world, blocking(chain.provider, /./));
    expect((await client.review(key)).cross_check.outcome).to.equal('unknown');
    expect(await errorText(client.prepareApproval(key, bob, hash), 'node')).to.include('The second node');
  });
});

describe('a named chain', () => {
  it("refuses another chain's node for every subcommand, and supplies the contract", async () => {
    const server = await serve(chain);
    for (const args of ['list', 'review a b', 'verify', 'invalidate a --unsigned']) {
      const { status, stderr } = await cli([...args.split(' '), '--chain', 'telos', '--url', server.url]);
      expect([status, /serves the chain \w{64}, not telos/.test(stderr)], stderr).to.deep.equal([2, true]);
    }
    server.close();
    expect(new MsigClient({ chain: 'wax', provider: chain.provider }).contract).to.equal('eosio.msig');
  });
});

describe('verify', () => {
  scenario('names who can replace the code, through links and nested accounts', async (world) => {
    const { contract, multisig } = world;
    await world.push(
      updateAuth(contract, authority(1, [multisig])),
      updateAuth(`${contract}@deploy`, world.byKey),
      updateAuth(`${contract}@other`, world.byKey),
    );
    await world.push(linkAuth(`${contract}@deploy`, 'eosio', 'setcode'));
    const { controllers } = await clientOf(world).client.verify(MSIG);
    expect(controllers.map(({ level }) => level)).to.deep.equal([
      `${contract}@owner`,
      `${contract}@active`,
      `${contract}@deploy`,
      `${multisig}@active`,
    ]);
  });
});
