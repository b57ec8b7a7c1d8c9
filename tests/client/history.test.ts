import { expect } from 'chai';
import Papa from 'papaparse';
import { startHyperion } from '../../harness/hyperion.js';
import { historyCsv, timelinesOf } from '../../src/index.js';
import { clientOf, errorOf, errorText } from '../support/client.js';
import { deployForwarder } from '../support/forwarder.js';
import { answerOf, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

/** Each history API must be started before the actions that it should show. */
const HISTORY_APIS = {
  trace: async () => ({ history: chain.provider, catchUp: () => chain.wait(500) }),
  async hyperion(world) {
    const { url, catchUp } = await startHyperion(chain.provider, world.contract);
    return { history: url, catchUp };
  },
};

for (const [kind, start] of Object.entries(HISTORY_APIS)) {
  describe(`history from the ${kind} API`, () => {
    async function setUp(world) {
      const { history, catchUp } = await start(world);
      return { ...clientOf(world, chain.provider, { history }), catchUp };
    }

    scenario(
      'shows how each proposal ended, by whom and in which transaction, even if a name was used twice',
      async (world, [alice, bob, carol]) => {
        const { client, send, catchUp } = await setUp(world);
        const [first, second, open] = await Promise.all([
          world.draft({ description: '=1+1' }),
          world.draft({ actions: [world.transfer(2)] }),
          world.draft({ name: 'open' }),
        ]);
        await send(
          first.proposeAction(),
          first.approveAction(alice),
          first.unapproveAction(bob, 'Too much'),
          first.approveAction(carol),
        );
        await send(world.action('invalidate', world.carol, { account: world.carol }));
        const cancel = await send(first.cancelAction());
        await send(second.proposeAction(), open.proposeAction(), second.approveAction(alice));
        // This approval is sent inline, like the approval of a nested multisig.
        const { opaque } = await deployForwarder(world, 'core', true);
        await send(opaque(second.approveAction(bob), world.dave));
        const exec = await send(second.execAction());
        await catchUp();

        const { source, since, proposals } = await client.history({ since: '1m' });
        expect([source, Date.parse(since) <= Date.parse(proposals[0].proposed.time)]).to.deep.equal([
          kind,
          true,
        ]);
        expect(proposals.map(({ summary }) => summary.split(' from ')[0])).to.deep.equal([
          'Pay 10.0000 SYS',
          'Pay 2.0000 SYS',
          'Pay 10.0000 SYS',
        ]);
        const gist = ({ hash, outcome, approved, declined, ended }) => [
          hash,
          outcome,
          approved.map(({ by }) => by),
          declined.map(({ by, reason }) => [by, reason]),
          ended?.by,
          ended?.transaction_id,
          ended?.block_num,
        ];
        expect(proposals.map(gist)).to.deep.equal([
          [
            first.hash,
            'cancelled',
            [alice],
            [[bob, 'Too much']],
            world.alice,
            cancel.transactionId,
            cancel.blockNumber,
          ],
          [second.hash, 'executed', [alice, bob], [], world.dave, exec.transactionId, exec.blockNumber],
          [open.hash, 'open', [], [], undefined, undefined, undefined],
        ]);
        expect((await client.history({ ...open.key, since: '1m' })).proposals).to.have.length(1);
        expect((await client.history({ proposer: world.bob, since: '1m' })).proposals).to.deep.equal([]);
        expect(
          await errorText(client.review(first.key, { hash: second.hash, since: '1m' }), 'refused'),
        ).to.match(
          new RegExp(
            `^proposal not found\\nThe proposal was executed by ${world.dave} at \\S+, in transaction ${exec.transactionId}.\\nThis name has also been used for a different proposal.$`,
          ),
        );
        expect(
          await errorText(
            client.review({ ...first.key, proposal_name: 'never' }, { since: '10s' }),
            'refused',
          ),
        ).to.include('does not show how the proposal ended');
      },
    );

    scenario('reads past the end of a page, also within one block', async (world, [alice]) => {
      const { client, send, catchUp } = await setUp(world);
      const proposal = await world.draft();
      await send(proposal.proposeAction());
      for (const count of [250, 30]) {
        await send(...Array.from({ length: count }, (_, i) => proposal.unapproveAction(alice, String(i))));
      }
      await catchUp();
      const [{ events, declined }] = (await client.history({ since: '1m' })).proposals;
      expect([events.length, declined[0].reason]).to.deep.equal([281, '29']);
    });
  });
}

describe('history', () => {
  scenario('never reports a proposal that is gone as open, and never guesses how it ended', async (world) => {
    const hyperion = await startHyperion(chain.provider, world.contract);
    const { client, send } = clientOf(world, chain.provider, { history: hyperion.url });
    const proposal = await world.draft();
    await send(proposal.proposeAction());
    await hyperion.catchUp();
    await send(proposal.cancelAction());
    expect((await client.history()).proposals[0].outcome).to.equal('unknown');
    expect(await errorText(client.review(proposal.key), 'refused')).to.not.match(/(executed|cancelled) by/);
    expect(await errorText(clientOf(world).client.review(proposal.key), 'refused')).to.not.match(
      /(executed|cancelled) by/,
    );
    expect(await errorText(clientOf(world).client.history(), 'input')).to.include('--history-url');
  });

  scenario(
    'refuses a server that is not a history API, and a trace search longer than a day',
    async (world) => {
      const codeOf = async (history, since?) =>
        (await errorOf(clientOf(world, chain.provider, { history }).client.history({ since }), 'input')).code;
      expect(await codeOf(edited(chain.provider, () => answerOf({}, 404)))).to.equal('no_history');
      expect(await codeOf(chain.provider, '2d')).to.equal('too_large');
    },
  );

  const event = (action, by, more = {}) => ({
    action,
    by,
    id: { proposer: 'a', proposal_name: 'p' },
    time: 't',
    block_num: 1,
    transaction_id: 'x',
    ...more,
  });

  it('starts a timeline without its propose if the propose is older than the search', () => {
    const [timeline] = timelinesOf([
      event('approve', 'b@active', { hash: 'h' }),
      event('unapprove', 'b@active'),
      event('exec', 'c'),
    ]);
    expect(timeline).to.deep.include({ proposed: null, hash: 'h', approved: [], outcome: 'executed' });
    expect(timeline.declined[0]).to.include({ by: 'b@active', reason: null });
  });

  it("writes a CSV file in which a stranger's text cannot run as a formula", async () => {
    const texts = ['=1+1', ' @SUM(A1)', 'a;-2', '\t=1', 'a,"b"\n=c', '+1'];
    const csv = await historyCsv(timelinesOf(texts.map((text) => event('propose', 'a', { text }))));
    expect(Papa.parse(csv.trim(), { header: true }).data.map(({ description }) => description)).to.deep.equal(
      ["'=1+1", "' @SUM(A1)", "a;'-2", '\\u0009=1', 'a,"b"\\u000a=c', "'+1"],
    );
  });
});
