import { setImmediate as tick } from 'node:timers/promises';
import { expect } from 'chai';
import { newAccount } from '../../harness/builders.js';
import { fillWithProposals } from '../../harness/crowd.js';
import { letters } from '../../harness/world.js';
import { clientOf, errorText } from '../support/client.js';
import { answerOf } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const ids = (summaries) => summaries.map(({ proposer, proposal_name }) => `${proposer} ${proposal_name}`);

/** A provider that passes each request through `edit`, and counts concurrent requests and proposal rows. */
function watched(edit = (name, params, ask) => ask(params)) {
  const watch = { inFlight: 0, most: 0, bodies: 0 };
  const call = async ({ path, params }) => {
    watch.most = Math.max(watch.most, ++watch.inFlight);
    await tick();
    const answer = await edit(path.split('/').at(-1), params, (changed) =>
      chain.provider.call({ path, params: changed, method: 'POST' }),
    );
    if (params.table === 'proposal' && path.endsWith('get_table_rows')) {
      watch.bodies += answer.json.rows.length;
    }
    watch.inFlight--;
    return answer;
  };
  return Object.assign(watch, { call });
}

describe('a scan', () => {
  scenario(
    'gives every proposal to list, and only those that wait for the account to inbox',
    async (world, [alice, bob, carol]) => {
      const { client } = clientOf(world);
      await world.approved({ name: 'voided', proposer: world.dave });
      await world.invalidate(world.bob);
      await world.propose({ name: 'expired', expiresIn: 1 });
      await world.propose({ name: 'others', requested: [alice, carol] });
      await world.propose({ name: 'pending', description: 'look' });
      await world.approved({ name: 'ready' });
      await world.approved({ name: 'waiting', delay: 600 });
      await chain.wait(2000);

      const states = (summaries) =>
        summaries.map(({ proposal_name, state }) => `${proposal_name}:${state}`).join(' ');
      expect(states(await client.list())).to.equal(
        'expired:expired others:pending pending:pending ready:ready waiting:waiting voided:pending',
      );
      expect(states(await client.list(world.dave))).to.equal('voided:pending');
      const inbox = await client.inbox(world.bob);
      expect(states(inbox)).to.equal('pending:pending voided:pending');
      expect(inbox[1]).to.deep.include({
        proposer: world.dave,
        levels: [bob],
        approved: 1,
        invalidated: 1,
        outstanding: 1,
      });
      expect(ids(await client.expired())).to.deep.equal([`${world.alice} expired`]);
    },
  );

  scenario(
    'without the probe, finds all 2,000 proposals from 200 proposers for inbox, and fetches only the matching ones',
    async (world) => {
      await fillWithProposals(world, 200);
      for (const [account, expected] of [
        [world.bob, 2000],
        [world.dave, 200],
        [world.fund, 0],
      ]) {
        const provider = watched((name, params, ask) =>
          name === 'compute_transaction' ? answerOf({}, 403) : ask(params),
        );
        const progress = [];
        const inbox = await clientOf(world, provider).client.inbox(account, (...counts) =>
          progress.push(counts),
        );
        expect([inbox.length, new Set(ids(inbox)).size, provider.bodies]).to.deep.equal([
          expected,
          expected,
          expected,
        ]);
        expect(provider.most).to.be.within(2, 8);
        expect(progress.at(-1)).to.deep.equal([200, 200]);
      }
    },
  );

  scenario('reads every page however a node ends it, including names that are all digits', async (world) => {
    await world.push(newAccount('12345', chain.key.toPublic()));
    const names = ['111', '2', ...Array.from({ length: 23 }, (_, i) => letters(i)), 'zzzzzzzzzzzzj'];
    const drafts = [
      ...names.map((name) => ({ proposer: '12345', name })),
      ...[world.alice, world.bob].map((proposer) => ({ proposer })),
    ];
    for (const draft of drafts) await world.propose(draft);
    const expected = drafts.map(({ proposer, name = 'sendtofund' }) => `${proposer} ${name}`);

    const short = (name, params, ask) => ask(params.limit ? { ...params, limit: 1 } : params);
    // When Spring runs out of time, it gives the last item that it returned as the key of the next page.
    const outOfTime = async (name, params, ask) => {
      const answer = await short(name, params, ask);
      const [row] = answer.json.rows ?? [];
      if (row?.scope) answer.json.more = row.scope;
      else if (row) {
        const key = Buffer.from(row, 'hex').readBigUInt64LE(params.table === 'approvals2' ? 1 : 0);
        Object.assign(answer.json, { more: true, next_key: String(key) });
      }
      return answer;
    };
    for (const edit of [undefined, short, outOfTime]) {
      const { client } = clientOf(world, watched(edit));
      expect(ids(await client.list())).to.deep.equal(expected);
      expect(ids(await client.inbox(world.carol))).to.deep.equal(expected);
    }
  });

  scenario(
    'finds a proposal with the empty name, so that it can be cancelled when it expires',
    async (world) => {
      const { client, actions, send } = clientOf(world);
      const proposal = await world.propose({ name: '', expiresIn: 1 });
      await world.propose({ name: 'other' });
      await chain.wait(2000);
      expect((await client.review(proposal.key)).hash).to.equal(proposal.hash);
      await send(...(await client.expired()).map((id) => actions.cancel(id, world.dave)));
      expect(ids(await client.list())).to.deep.equal([`${world.alice} other`]);
    },
  );

  scenario('asks again when Leap 4 runs out of time before it returns the wanted row', async (world) => {
    await world.propose();
    let cut = 0;
    const late = (name, params, ask) => {
      if (!params.upper_bound || cut++ > 0) return ask(params);
      return {
        status: 200,
        headers: {},
        text: '',
        json: { rows: [], more: true, next_key: params.lower_bound },
      };
    };
    const inbox = await clientOf(world, watched(late)).client.inbox(world.bob);
    expect([ids(inbox), cut]).to.deep.equal([[`${world.alice} sendtofund`], 2]);
  });

  scenario('gives up on a node that keeps returning the same page', async (world) => {
    await world.propose();
    const stuck = (name, params, ask) =>
      name === 'get_table_by_scope'
        ? { status: 200, headers: {}, text: '', json: { rows: [], more: 'alice' } }
        : ask(params);
    expect(await errorText(clientOf(world, watched(stuck)).client.list(), 'node')).to.include(
      'could not be understood',
    );
  });
});
