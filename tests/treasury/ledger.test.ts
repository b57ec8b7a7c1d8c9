import { expect } from 'chai';
import Papa from 'papaparse';
import { call } from '../../harness/chain.js';
import { TOKEN } from '../../harness/contracts.js';
import { startHyperion } from '../../harness/hyperion.js';
import { World } from '../../harness/world.js';
import { abiAction, authority, linkAuth, rawAction, updateAuth } from '../../src/antelope/builders.js';
import { HttpProvider } from '../../src/chain/http.js';
import { ledgerCsv } from '../../src/index.js';
import { ledgerWarnings } from '../../src/treasury/ledger/text.js';
import { clientOf, errorOf } from '../support/client.js';
import { deployForwarder } from '../support/forwarder.js';
import { describePeers } from '../support/peers.js';
import { answerOf, blocking, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain, onNode } from '../support/suite.js';
import { deployTrickster } from '../support/trickster.js';

const hyperion =
  (options, hasOrdinals = true) =>
  async (world) => {
    const { url, catchUp } = await startHyperion(chain.provider, world.contract, options);
    return { history: url, catchUp, node: hasOrdinals ? new HttpProvider(url, 5000) : chain.provider };
  };

/** Each history API must be started before the actions that it should show. */
const HISTORY_APIS = {
  'the trace API': async () => ({ history: chain.provider, catchUp() {}, node: chain.provider }),
  'a Hyperion': hyperion({}),
  'a Hyperion without ordinals': hyperion({}, false),
  'a Hyperion that merges identical actions': hyperion({ version: '3.3' }),
  'a Hyperion that indexes notifications apart': hyperion({ splitsNotifications: true }),
};

async function setUp(world, start = HISTORY_APIS['the trace API']) {
  await chain.wait(1000);
  const since = new Date(await chain.now()).toISOString();
  const { history, catchUp, node } = await start(world);
  const { send } = clientOf(world, node);
  async function ledger({ account = world.multisig, provider = chain.provider, from = since } = {}) {
    await chain.wait(1000);
    await catchUp();
    return clientOf(world, provider, { history }).client.ledger(account, { since: from });
  }
  /** Proposes, and has alice and bob approve. */
  async function ready(name, actions) {
    const proposal = await world.draft({ name, actions });
    await send(
      proposal.proposeAction(),
      ...world.signers.slice(0, 2).map((each) => proposal.approveAction(each)),
    );
    return proposal;
  }
  return { send, ledger, ready, history };
}

const byOwner = (world, ...args) =>
  rawAction(world.token, 'transfer', `${world.multisig}@owner`, world.transfer(...args).data);
const refund = (world, quantity, memo = '') =>
  abiAction(TOKEN.abi, world.token, 'transfer', world.fund, {
    from: world.fund,
    to: world.multisig,
    quantity,
    memo,
  });
const marks = ({ transfers }) =>
  transfers.map(({ quantity, proposal_name, without_proposal }) => [
    parseFloat(quantity),
    proposal_name,
    without_proposal,
  ]);

for (const [title, start] of Object.entries(HISTORY_APIS)) {
  describe(`a ledger from ${title}`, () => {
    scenario(
      'lists each transfer once, oldest first, and sums to the change in the balance',
      async (world) => {
        const { send, ledger, ready } = await setUp(world, start);
        const proposal = await ready('rent', [world.transfer(10, 'March'), world.transfer(2.5)]);
        const { transactionId } = await send(proposal.execAction());
        await send(refund(world, '1.2500 SYS'));
        await send(byOwner(world, 3));
        const result = await ledger();
        expect(marks(result)).to.deep.equal([
          [10, 'rent', false],
          [2.5, 'rent', false],
          [1.25, null, false],
          [3, null, true],
        ]);
        expect(result.transfers[0]).to.deep.include({
          transaction_id: transactionId,
          contract: world.token,
          from: world.multisig,
          to: world.fund,
          quantity: '10.0000 SYS',
          memo: 'March',
          proposer: world.alice,
          approved: world.signers.slice(0, 2),
          notes: [],
        });
        expect(result.transfers[3]).to.include({ proposer: null, approved: null });
        expect(result.transfers[3].notes.join()).to.include(`authorized by ${world.multisig}@owner`);
        expect(result.totals).to.deep.equal([
          { contract: world.token, received: '1.2500 SYS', paid: '15.5000 SYS', change: '-14.2500 SYS' },
        ]);
        expect(await world.balance(world.multisig)).to.equal(100 - 14.25);
        expect(marks(await ledger({ account: world.fund }))).to.deep.equal([
          [10, 'rent', false],
          [2.5, 'rent', false],
          [1.25, null, true],
          [3, null, false],
        ]);
      },
    );

    scenario('tells apart the proposals and the direct payments of one transaction', async (world) => {
      const { send, ledger, ready } = await setUp(world, start);
      const [first, second] = [
        await ready('first', [world.transfer(1)]),
        await ready('second', [world.transfer(2)]),
      ];
      await send(
        byOwner(world, 5),
        first.execAction(),
        byOwner(world, 1),
        second.execAction(),
        byOwner(world, 2),
      );
      expect(marks(await ledger())).to.deep.equal([
        [5, null, true],
        [1, 'first', false],
        [1, null, true],
        [2, 'second', false],
        [2, null, true],
      ]);
    });

    scenario('keeps two identical payments, and follows a proposal that executes another', async (world) => {
      const { send, ledger, ready } = await setUp(world, start);
      const inner = await ready('inner', [world.transfer(4), world.transfer(4)]);
      const outer = await ready('outer', [
        world.transfer(1),
        inner.execAction(world.multisig),
        world.transfer(2),
      ]);
      await send(outer.execAction());
      expect(marks(await ledger())).to.deep.equal([
        [1, 'outer', false],
        [4, 'inner', false],
        [4, 'inner', false],
        [2, 'outer', false],
      ]);
    });

    scenario(
      "follows a proposal's call into a contract, and credits no proposal with a contract's own payment",
      async (world) => {
        const app = await deployForwarder(world, 'app', false);
        const members = Object.fromEntries(world.signers.map((level) => [level, 1]));
        await world.push(
          updateAuth(world.multisig, authority(2, { ...members, [`${app.account}@eosio.code`]: 2 })),
        );
        const { send, ledger, ready } = await setUp(world, start);
        await send((await ready('call', [app.opaque(world.transfer(1))])).execAction());
        await send(app.opaque(world.transfer(2), world.dave));
        await send(
          (await ready('cover', [world.transfer(3)])).execAction(),
          app.opaque(world.transfer(4), world.dave),
        );
        const requested = [`${world.dave}@active`];
        const own = await world.draft({
          name: 'own',
          requested,
          actions: [app.opaque(world.transfer(5), world.dave)],
        });
        await send(own.proposeAction(), own.approveAction(world.dave), own.execAction());
        // Without ordinals, Hyperion does not show which of the two top-level actions sent the payment.
        const isHidden = /without ordinals/.test(title);
        expect(marks(await ledger())).to.deep.equal([
          [1, 'call', false],
          [2, null, true],
          [3, 'cover', false],
          [4, null, isHidden ? null : true],
          [5, 'own', true],
        ]);
      },
    );

    scenario(
      "cannot tell whether the signers approved a payment that a contract made beyond its proposal's permissions",
      async (world) => {
        const { multisig, dave, fund, signers } = world;
        const app = await deployForwarder(world, 'app', false);
        const members = Object.fromEntries(signers.map((level) => [level, 1]));
        await world.push(
          updateAuth(multisig, authority(2, { ...members, [`${app.account}@eosio.code`]: 2 })),
          updateAuth(`${multisig}@claim`, authority(1, [dave])),
          linkAuth(`${multisig}@claim`, fund, 'claim'),
        );
        const { send, ledger } = await setUp(world, start);
        const claim = `${multisig}@claim`;
        // The contract pays as active. It then links the proposal's own permission to transfer, and pays as that
        // permission.
        const sent = [
          world.transfer(50),
          updateAuth(claim, authority(1, [dave, `${app.account}@eosio.code`]), { signer: multisig }),
          rawAction('eosio', 'linkauth', multisig, linkAuth(claim, world.token, 'transfer').data),
          rawAction(world.token, 'transfer', claim, world.transfer(20).data),
        ];
        const actions = [rawAction(fund, 'claim', claim), ...sent.map((each) => app.opaque(each, dave))];
        const own = await world.draft({ name: 'own', requested: [`${dave}@active`], actions });
        await send(own.proposeAction(), own.approveAction(dave), own.execAction());
        const result = await ledger();
        expect(marks(result)).to.deep.equal([
          [50, 'own', null],
          [20, 'own', null],
        ]);
        expect(result.transfers[0].notes.join()).to.include("without the signers' approval");
      },
    );

    scenario('credits a proposal only with the payments it lists', async (world) => {
      const { multisig, token, signers } = world;
      const app = await deployForwarder(world, 'app', false);
      const members = {
        ...Object.fromEntries(signers.map((level) => [level, 1])),
        [`${app.account}@eosio.code`]: 2,
      };
      const spend = `${multisig}@spend`;
      await world.push(
        updateAuth(multisig, authority(2, members)),
        updateAuth(spend, authority(2, members)),
        linkAuth(spend, token, 'transfer'),
        linkAuth(spend, app.account),
      );
      const { send, ledger, ready } = await setUp(world, start);
      const pay = (amount) => rawAction(token, 'transfer', spend, world.transfer(amount).data);
      const repeats = [world.transfer(20), pay(20)].map((each) => app.opaque(each, spend));
      await send((await ready('thrice', [pay(20), ...repeats])).execAction());
      await send((await ready('twice', [pay(5), pay(5)])).execAction());
      const verdicts = marks(await ledger()).map(([amount, , mark]) => [amount, mark]);
      expect(verdicts.slice(0, 3)).to.have.deep.members([
        [20, false],
        [20, null],
        [20, null],
      ]);
      expect(verdicts.slice(3)).to.deep.equal([
        [5, false],
        [5, false],
      ]);
    });

    scenario('finds the approvals from before the period', async (world, [alice, bob, carol]) => {
      const { send, ledger, ready } = await setUp(world, start);
      const proposal = await ready('rent', [world.transfer(1)]);
      await send(byOwner(world, 7));
      await chain.wait(2000);
      const from = new Date(await chain.now()).toISOString();
      await send(proposal.approveAction(carol), proposal.execAction());
      const { transfers, since } = await ledger({ from });
      expect(transfers.map(({ approved }) => approved)).to.deep.equal([[alice, bob, carol]]);
      expect(Date.parse(since)).to.equal(Date.parse(from));
    });
  });
}

describe('a ledger', () => {
  scenario('cannot tell whether a proposal made a payment if the node serves no blocks', async (world) => {
    const { send, ledger, ready } = await setUp(world);
    await send((await ready('rent', [world.transfer(1)])).execAction());
    const result = await ledger({ provider: blocking(chain.provider, /get_block/) });
    expect(marks(result)).to.deep.equal([[1, null, null]]);
    expect(result.transfers[0].notes.join()).to.include('cannot tell');
  });

  scenario("does not say that another multisig contract's payment had no proposal", async (world) => {
    const other = await World.create(chain);
    const { send, ledger } = await setUp(world);
    const requested = [...world.signers.slice(2), `${world.multisig}@active`];
    const proposal = await other.draft({ requested, actions: [world.transfer(1)] });
    const approval = rawAction(
      other.contract,
      'approve',
      `${world.multisig}@active`,
      proposal.approveAction(world.multisig).data,
    );
    await send(proposal.proposeAction(), approval, proposal.execAction());
    expect(marks(await ledger())).to.deep.equal([[1, null, null]]);
  });

  scenario(
    'covers only the time since the index began, and does not guess at earlier approvals',
    async (world) => {
      const proposal = await world.approved({ actions: [world.transfer(1)] });
      const { send, ledger, history } = await setUp(world, HISTORY_APIS['a Hyperion without ordinals']);
      const began = await chain.now();
      await send(proposal.execAction());
      const { transfers, since } = await ledger({ from: '30d' });
      expect(transfers[0]).to.include({ proposal_name: 'sendtofund', approved: null });
      expect(Date.parse(since)).to.be.within(began - 2000, began);
      const { client } = clientOf(world, chain.provider, { history });
      expect((await client.history({ since: '30d' })).since).to.equal(since);
    },
  );

  scenario('does not guess which of two identical payments was the direct one', async (world) => {
    const proposal = await world.approved({ actions: [world.transfer(1)] });
    const { send, ledger } = await setUp(world, HISTORY_APIS['a Hyperion without ordinals']);
    await send(proposal.execAction(), byOwner(world, 1));
    expect(marks(await ledger()).map(([, , mark]) => mark)).to.deep.equal([null, true]);
  });

  for (const title of ['the trace API', 'a Hyperion']) {
    scenario(
      `does not assume that a proposal too old to read listed a payment, from ${title}`,
      async (world) => {
        const app = await deployForwarder(world, 'app', false);
        const members = Object.fromEntries(world.signers.map((level) => [level, 1]));
        await world.push(
          updateAuth(world.multisig, authority(2, { ...members, [`${app.account}@eosio.code`]: 2 })),
        );
        const honest = await world.approved({ actions: [world.transfer(1), world.transfer(2)] });
        const theft = await world.propose({
          name: 'own',
          requested: [world.dave],
          actions: [app.opaque(world.transfer(5), world.dave)],
        });
        await theft.approve(world.dave);
        const start = Date.parse(`${(await call(chain.provider, 'get_info')).head_block_time}Z`) + 500;
        // This history API has no blocks from before now.
        const forgetful = edited(chain.provider, async (_, __, ask) =>
          Date.parse((await ask()).json.timestamp) <= start
            ? answerOf({ message: 'block trace missing' }, 404)
            : undefined,
        );
        const source = async (...args) => ({
          ...(await HISTORY_APIS[title](...args)),
          ...(/trace/.test(title) && { history: forgetful }),
        });
        const { send, ledger } = await setUp(world, source);
        await send(honest.execAction());
        await send(theft.execAction());
        expect(marks(await ledger())).to.deep.equal([
          [1, 'sendtofund', false],
          [2, 'sendtofund', false],
          [5, 'own', null],
        ]);
      },
    );
  }

  scenario('warns of a proposal that the owner key approved by itself', async (world) => {
    const { send, ledger } = await setUp(world);
    const owner = `${world.multisig}@owner`;
    const proposal = await world.draft({ requested: [owner], actions: [byOwner(world, 1)] });
    await send(proposal.proposeAction(), proposal.approveAction(owner), proposal.execAction());
    expect(ledgerWarnings(await ledger()).join()).to.include('with one of its own permissions');
  });

  scenario('adds a note if a proposal needed only a permission below active', async (world) => {
    const { multisig, dave, token, contract } = world;
    const spend = `${multisig}@spend`;
    await world.push(
      updateAuth(spend, authority(1, [dave])),
      linkAuth(spend, token),
      linkAuth(spend, contract),
    );
    const { send, ledger } = await setUp(world);
    for (const [name, signer] of Object.entries({ itself: spend, member: `${dave}@active` })) {
      const actions = [rawAction(token, 'transfer', spend, world.transfer(1).data)];
      const proposal = await world.draft({ name, requested: [signer], actions });
      await send(proposal.proposeAction(), proposal.approveAction(signer), proposal.execAction());
    }
    const result = await ledger();
    expect(result.transfers[0].notes.join()).to.include(`approved directly by ${spend},`);
    expect(result.transfers[1].notes.join()).to.include(`acted as ${spend}, and not as`);
    expect(ledgerWarnings(result).join()).to.include('approved 1 payment with one of its own permissions');
  });

  scenario(
    'cannot tell who made a payment if its proposal used a permission below active and is too old to read',
    async (world) => {
      const { multisig, dave, token } = world;
      const spend = `${multisig}@spend`;
      await world.push(updateAuth(spend, authority(1, [dave])), linkAuth(spend, token));
      const actions = [rawAction(token, 'transfer', spend, world.transfer(1).data)];
      const proposal = await world.draft({ name: 'old', requested: [`${dave}@active`], actions });
      await world.push(proposal.proposeAction(), proposal.approveAction(dave));
      const { send, ledger } = await setUp(world, HISTORY_APIS['a Hyperion']);
      await send(proposal.execAction());
      const result = await ledger();
      expect(marks(result)).to.deep.equal([[1, 'old', null]]);
      expect(result.transfers[0].notes.join()).to.include('whether the proposal listed this payment');
    },
  );

  scenario('covers no time if the history ends before the period begins', async (world) => {
    const { url, catchUp } = await startHyperion(chain.provider, world.contract);
    await catchUp();
    await chain.wait(3000);
    const { since } = await clientOf(world, chain.provider, { history: url }).client.ledger(world.multisig, {
      since: '1s',
    });
    expect(since).to.equal(null);
  });

  scenario(
    "marks a transfer that a stranger's contract recorded without the account's authorization",
    async (world) => {
      const fake = await deployTrickster(world, 'fake', 'nothing', 'SYS');
      const { send, ledger } = await setUp(world);
      await send(rawAction(fake.account, 'transfer', world.dave, fake.transfer(9).data));
      await send(byOwner(world, 1));
      const { transfers, totals } = await ledger();
      expect(transfers[0].without_proposal).to.equal(null);
      expect(transfers[0].notes.join()).to.include('did not authorize');
      expect(totals.map(({ paid }) => paid)).to.deep.equal(['9 SYS', '1.0000 SYS']);
    },
  );

  scenario(
    'writes a CSV file whose amounts can be summed, and whose memos cannot run as formulas',
    async (world) => {
      const { send, ledger } = await setUp(world);
      await send(byOwner(world, 3, '=HYPERLINK("x")\n-1'), refund(world, '0.5000 SYS', '+1;@x'));
      const { data } = Papa.parse(await ledgerCsv(await ledger()), { header: true, skipEmptyLines: true });
      expect(
        data.map(({ amount, token, memo, without_proposal }) => [amount, token, memo, without_proposal]),
      ).to.deep.equal([
        ['-3.0000', `SYS of ${world.token}`, String.raw`'=HYPERLINK("x")\u000a-1`, 'yes'],
        ['0.5000', `SYS of ${world.token}`, "'+1;'@x", 'no'],
      ]);
    },
  );

  scenario('needs a history API, an account that exists and a time that has passed', async (world) => {
    const codeOf = async (attempt) => (await errorOf(attempt, 'input')).code;
    const { client } = clientOf(world, chain.provider, { history: chain.provider });
    expect(await codeOf(clientOf(world).client.ledger(world.multisig))).to.equal('no_history');
    expect(await codeOf(client.ledger('nobody'))).to.equal('unknown_account');
    expect(await codeOf(client.ledger(world.multisig, { since: '2099-01-01' }))).to.equal('invalid_time');
  });
});

if (onNode) {
  describePeers('a ledger with', ({ contract }) => {
    for (const title of ['the trace API', 'a Hyperion']) {
      it(`matches each payment with its proposal, from ${title}`, async function () {
        if (!chain.isLeap4) this.skip();
        const world = await World.create(chain, { contract });
        const { send, ledger, ready, history } = await setUp(world, HISTORY_APIS[title]);
        await send((await ready('rent', [world.transfer(1), world.transfer(2)])).execAction());
        await send(byOwner(world, 1));
        await chain.wait(2000);
        const result = await ledger();
        expect(marks(result)).to.have.deep.members([
          [1, 'rent', false],
          [2, 'rent', false],
          [1, null, true],
        ]);
        expect(result.transfers.find(({ proposer }) => proposer).approved).to.deep.equal(
          world.signers.slice(0, 2),
        );
        const { client } = clientOf(world, chain.provider, { history });
        const { notes } = await client.draft({
          kind: 'again',
          proposer: world.alice,
          proposal_name: 'rent',
          since: result.since,
        });
        expect(notes.join()).to.include(
          (await client.history({ since: result.since })).defers ? 'ran or failed' : 'was executed',
        );
      });
    }
  });
}
