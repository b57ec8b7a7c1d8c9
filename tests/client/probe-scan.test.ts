import { Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import { level, newAccount, rawAction, setCode } from '../../harness/builders.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { fillWithProposals } from '../../harness/crowd.js';
import { letters } from '../../harness/world.js';
import { systemData } from '../../src/antelope/abi/system.js';
import { clientOf } from '../support/client.js';
import { refusingProbe, watchingDryRuns } from '../support/dry-runs.js';
import { join, packBytes, packLevels, packNames, probe, PROBE } from '../support/probe.js';
import { blocking, refusalOf } from '../support/providers.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const names = (entries) => entries.map(({ proposal_name }) => proposal_name);

const readsOf = (world) => ({
  list: (client) => client.list(),
  inbox: (client) => client.inbox(world.bob),
  'whole inbox': (client) => client.inbox(world.alice, undefined, undefined, { all: true }),
  queue: (client) => client.queue(world.multisig),
  expired: (client) => client.expired(),
});

/** Expects every list to be the same with the probe as through each of these providers, and returns the lists. */
async function expectSameThrough(world, providers) {
  const lists = {};
  for (const [title, read] of Object.entries(readsOf(world))) {
    const probed = watchingDryRuns(chain.provider);
    lists[title] = await read(clientOf(world, probed).client);
    expect(probed.runs, title).to.not.have.length(0);
    for (const provider of providers) {
      expect(await read(clientOf(world, provider()).client), title).to.deep.equal(lists[title]);
    }
  }
  return lists;
}

const withoutDryRuns = () => blocking(chain.provider, /compute_transaction/);

const padding = (world, size) => rawAction(world.token, 'note', world.multisig, new Uint8Array(size));

describe('a scan with the probe', () => {
  scenario('takes at most 40 requests for each list at 2,000 proposers', async (world) => {
    await fillWithProposals(world, 2000, 1);
    await world.propose({ name: 'stale', expiresIn: 1 });
    await chain.wait(2000);
    const counts = {};
    for (const [title, read] of Object.entries(readsOf(world))) {
      const provider = watchingDryRuns(chain.provider);
      counts[title] = (await read(clientOf(world, provider).client)).length;
      expect(provider.seen.length, title).to.be.at.most(40);
    }
    expect(counts).to.deep.equal({ list: 2001, inbox: 2000, 'whole inbox': 2000, queue: 2000, expired: 1 });
  });

  scenario(
    'gives the same lists as reading the tables, however a node refuses the probe',
    async (world, [alice, bob, carol]) => {
      await fillWithProposals(world, 10, 2);
      await world.push(newAccount('54321', chain.key.toPublic()));
      for (const name of ['', '111', 'zzzzzzzzzzzzj']) await world.propose({ proposer: '54321', name });
      await world.approved({ name: 'voided' });
      await world.invalidate(world.bob);
      await world.approved({ name: 'ready', description: 'ünïcode' });
      await world.approved({ name: 'waiting', delay: 600 });
      await (await world.propose({ name: 'declined' })).unapprove(bob, 'no');
      await world.propose({ name: 'others', requested: [alice, carol] });
      await world.propose({ name: 'stale', expiresIn: 1 });
      const refund = world.action('invalidate', world.dave, { account: world.multisig });
      await world.propose({
        name: 'mentions',
        proposer: world.dave,
        requested: [world.dave],
        actions: [refund],
      });
      await chain.wait(2000);

      const silent = () =>
        watchingDryRuns(chain.provider, async (_, ask) => {
          const answer = await ask();
          answer.json.processed.action_traces.length = 1;
          return answer;
        });
      const lists = await expectSameThrough(world, [
        withoutDryRuns,
        () => refusingProbe(chain.provider),
        silent,
      ]);
      expect(Object.values(lists).map(({ length }) => length)).to.deep.equal([30, 25, 28, 28, 1]);
    },
  );

  scenario("pages past a stranger's numerous and huge proposals", async (world) => {
    const [first, last] = await world.createAccounts(['aaa', 'zzz']);
    const drafts = [];
    for (let i = 0; i < 40; i++) {
      drafts.push(
        await world.draft({ proposer: first, name: `m${letters(i)}`, actions: [padding(world, 30_000)] }),
      );
    }
    await world.pushMany(
      drafts.map((draft) => draft.proposeAction()),
      10,
    );
    await world.propose({ proposer: first, name: 'huge', actions: [padding(world, 400_000)] });
    await fillWithProposals(world, 9, 1);
    await world.propose({ proposer: last, name: 'hidden' });

    // The node gives up after the first page, in the middle of one proposer.
    const tiring = () => {
      const provider = watchingDryRuns(chain.provider, () =>
        provider.runs.length > 1 ? refusalOf('deadline_exception', 'too slow', 3080006) : undefined,
      );
      return provider;
    };
    const { inbox } = await expectSameThrough(world, [withoutDryRuns, tiring]);
    expect(names(inbox)).to.have.length(51).and.include.members(['huge', 'hidden']);
    const provider = watchingDryRuns(chain.provider);
    await clientOf(world, provider).client.inbox(world.bob);
    expect(provider.runs.length).to.be.within(3, 5);
  });

  scenario(
    'lists what only eosio.msig could store: a proposal in the 2018 format, and one that requests 1,500 permissions',
    async (world, signers) => {
      const { transaction } = (await world.draft()).fields;
      const packed = packBytes(Serializer.encode({ object: transaction }));
      const { store } = probe(world.contract);
      const crowd = [...signers, ...Array.from({ length: 1500 }, (_, i) => `x${letters(i)}`)];
      const requested_approvals = crowd.map((each) => ({ level: level(each), time: 0 }));
      const object = { version: 1, proposal_name: 'wide', requested_approvals, provided_approvals: [] };
      await world.push(
        ...['ancient', 'wide'].map((name) =>
          store(world.alice, 'proposal', name, join(packNames(name), packed)),
        ),
        store(
          world.alice,
          'approvals',
          'ancient',
          join(packNames('ancient'), packLevels([...signers]), packLevels([])),
        ),
        store(
          world.alice,
          'approvals2',
          'wide',
          Serializer.encode({ abi: MSIG.abi, type: 'approvals_info', object }),
        ),
        setCode(world.contract, MSIG.wasm),
      );
      await fillWithProposals(world, 9, 1);
      const { list, queue, inbox } = await expectSameThrough(world, [withoutDryRuns]);
      expect(list[0]).to.include({ proposal_name: 'ancient', outstanding: 3 });
      expect(queue[1]).to.include({ proposal_name: 'ancient', can_pass: false });
      expect(inbox[0]).to.include({ proposal_name: 'wide', outstanding: 1503 });
    },
    { contract: PROBE },
  );

  emulatorScenario('treats a proposal as open until the end of its last second', async (world) => {
    await fillWithProposals(world, 9, 1);
    await world.propose({ name: 'brief', expiresIn: 10 });
    await chain.wait(10_000);
    for (const isOpen of [true, true, false]) {
      const { inbox, queue, expired } = await expectSameThrough(world, [withoutDryRuns]);
      const state = (await clientOf(world).client.list(world.alice))[0].state;
      expect([inbox, queue, expired].map((list) => names(list).includes('brief'))).to.deep.equal([
        isOpen,
        isOpen,
        !isOpen,
      ]);
      expect(state).to.equal(isOpen ? 'pending' : 'expired');
      await chain.wait(500);
    }
  });

  scenario('never sets the probe on an account that has code', async (world) => {
    await fillWithProposals(world, 9, 1);
    await world.push(setCode(world.bob, TOKEN.wasm));
    const provider = watchingDryRuns(chain.provider);
    expect(await clientOf(world, provider).client.inbox(world.bob)).to.have.length(9);
    const hosts = provider.runs[0].actions.flatMap((action) => systemData('setcode', action)?.account ?? []);
    expect(hosts.map(String)).to.have.length(2).and.not.include(world.bob);
  });
});
