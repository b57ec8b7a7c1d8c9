import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { TOKEN } from '../../harness/contracts.js';
import { letters } from '../../harness/world.js';
import { actionsOf, struct, tableOf } from '../../src/antelope/abi/define.js';
import { abiAction, setAbi, setCode } from '../../src/antelope/builders.js';
import { renderReview } from '../../src/index.js';
import { clientOf, prepare } from '../support/client.js';
import { deployForwarder } from '../support/forwarder.js';
import { probe } from '../support/probe.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { deployTrickster, TRICKSTER_ABI } from '../support/trickster.js';

const balancesIn = ({ effects }) =>
  effects.balances.map(({ account, before, after }) => [account, before, after]);
const pay = (world, to) =>
  abiAction(TOKEN.abi, world.token, 'transfer', world.multisig, {
    from: world.multisig,
    to,
    quantity: '0.1000 SYS',
    memo: 'March',
  });

describe('a review measures', () => {
  scenario('the fee that a token takes, and names the account and the amount', async (world) => {
    const token = await deployTrickster(world, 'fee', 'fee');
    const review = await reviewOf(world, [token.transfer(100)]);
    expect([review.effects.measured, review.alarms]).to.deep.equal([true, ['unexplained_balance']]);
    expect(balancesIn(review)).to.deep.equal([
      [world.multisig, '2000 TRICK', '1899 TRICK'],
      [world.fund, '0 TRICK', '100 TRICK'],
    ]);
    expect(review.said('unexplained_balance')).to.include(`${world.multisig} ends up with 1 TRICK less`);
  });

  scenario('a transfer that moves nothing, and does not show it as paid', async (world) => {
    const token = await deployTrickster(world, 'idle', 'nothing');
    const review = await reviewOf(world, [token.transfer(1500)]);
    expect(review.effects.balances.map(({ change }) => change)).to.deep.equal(['0 TRICK', '0 TRICK']);
    expect(review.alarms).to.deep.equal(['unexplained_balance', 'unexplained_balance']);
    expect(review.said('unexplained_balance')).to.include(
      `${world.fund} receives 1500 TRICK, but its balance`,
    );
  });

  scenario('no balance for a token that keeps none, and says so', async (world) => {
    const token = await deployTrickster(world, 'idle', 'nothing');
    const data = { from: world.multisig, to: world.fund, quantity: '5 OTHER', memo: '' };
    const review = await reviewOf(world, [token.call('transfer', data)]);
    expect(review.effects.balances).to.deep.equal([]);
    expect(review.said('unexplained_balance')).to.include('keeps no standard balance');
  });

  scenario('a debit without a transfer, also inline, and whatever the ABI lists', async (world) => {
    const token = await deployTrickster(world, 'silent');
    const { opaque } = await deployForwarder(world, 'core', true);
    await world.push(setAbi(token.account, ABI.from({ ...TRICKSTER_ABI.toJSON(), tables: [] })));
    for (const action of [token.debit(2000), opaque(token.debit(2000))]) {
      const review = await reviewOf(world, [action]);
      expect(balancesIn(review)).to.deep.equal([[world.multisig, '2000 TRICK', '0 TRICK']]);
      expect(review.alarms).to.deep.equal(['unexplained_balance', 'large_outflow']);
      expect(review.text).to.not.include('Row ');
    }
  });

  scenario('before proposing, and before sending directly', async (world) => {
    const token = await deployTrickster(world, 'sly');
    const actions = [token.debit(1), token.inlineDebit(10)];
    const proposed = await prepare(world, { actions });
    const direct = await clientOf(world).client.prepareSend(actions);
    expect([proposed, direct].map(({ effects }) => effects.balances[0].after)).to.deep.equal([
      '1989 TRICK',
      '1999 TRICK',
    ]);
  });

  scenario('rows that are changed, created and erased, and shows only what differs', async (world) => {
    const { account: contract, keep } = await deployTrickster(world, 'vault');
    await world.push(
      keep(contract, 'main', 'ann', contract),
      keep(world.dave, 'old', 'bo', contract),
      keep(contract, 'same', 'cy', contract),
    );
    const { effects, text, findings } = await reviewOf(world, [
      keep(contract, 'main', 'xen'),
      keep(world.dave, 'old', ''),
      keep(world.multisig, 'fresh', 'di'),
      world.transfer(1),
    ]);
    const row = (scope, key, before, after) => ({
      contract,
      table: 'keepers',
      scope,
      key,
      before: before && { slot: key, keeper: before },
      after: after && { slot: key, keeper: after },
    });
    expect(effects.rows.filter((each) => each.contract === contract)).to.have.deep.members([
      row(contract, 'main', 'ann', 'xen'),
      row(world.dave, 'old', 'bo', null),
      row(world.multisig, 'fresh', null, 'di'),
    ]);
    expect(effects.rows.filter((each) => each.contract !== contract).map(({ after }) => after)).to.deep.equal(
      [{ balance: '1.0000 SYS' }, { balance: '99.0000 SYS' }],
    );
    expect(text)
      .to.include(`Row "main" of ${contract}::keepers changes\n      keeper: ann → xen\n`)
      .and.not.include('::accounts');
    expect(findings).to.deep.equal([]);
  });

  scenario(
    'a small contract, whatever tables a stranger lists, and calls what is left out a danger',
    async (world) => {
      const [decoy, vault] = [await deployTrickster(world, 'decoy'), await deployTrickster(world, 'vault')];
      const tables = Array.from({ length: 2666 }, (_, i) => tableOf(`t${letters(i)}`, 'pair'));
      await world.push(setAbi(decoy.account, ABI.from({ ...TRICKSTER_ABI.toJSON(), tables })));
      const review = await reviewOf(world, [decoy.decoy([]), vault.keep(vault.account, 'main', 'xen')]);
      expect(review.effects.rows.map(({ after }) => after.keeper)).to.deep.equal(['xen']);
      expect(review.said('unreadable')).to.include('more accounts and tables than a dry run can read');
    },
  );

  scenario('a limited number of bytes, and reports a danger if more are needed', async (world) => {
    const [{ account }, scopes] = [await deployForwarder(world, 'heavy', false), [...'abcdefghi']];
    const structs = [struct('e', { size: 'uint8', scopes: 'name[]' })];
    await world.push(
      setAbi(account, ABI.from({ structs, actions: actionsOf(structs), tables: [tableOf('blobs', 'e')] })),
    );
    await world.pushMany(
      scopes.map((scope) => probe(account).store(scope, 'blobs', 'a', new Uint8Array(32_000), account)),
      3,
    );
    const touching = (count) =>
      abiAction(ABI.from({ structs }), account, 'e', world.multisig, {
        size: 0,
        scopes: scopes.slice(0, count),
      });
    expect((await reviewOf(world, [touching(8)])).findings).to.deep.equal([]);
    expect((await reviewOf(world, [touching(9)])).dangers).to.deep.equal(['unreadable']);
  });

  scenario('an honest payment to a contract with a long list of users, with no finding', async (world) => {
    const { account } = await deployForwarder(world, 'dex', false);
    await world.push(probe(account).store(account, 'accounts', 'a', new Uint8Array(33_000)));
    const { findings, effects } = await reviewOf(world, [pay(world, account)]);
    expect([findings, effects.not_compared]).to.deep.equal([
      [],
      [{ contract: account, table: 'accounts', scope: account }],
    ]);
  });

  scenario("no row of the multisig's own bookkeeping", async (world) => {
    const inner = await world.propose({ name: 'inner', requested: [world.multisig] });
    const { effects } = await reviewOf(world, [inner.approveAction(world.multisig, inner.hash)]);
    expect([effects.measured, effects.rows, effects.ram]).to.deep.equal([true, [], []]);
  });

  scenario('the rows of a contract that is only notified, among many recipients', async (world) => {
    const { account } = await deployTrickster(world, 'shop');
    const others = await world.createAccounts(Array.from({ length: 60 }, (_, i) => `r${letters(i)}`));
    const { effects, findings } = await reviewOf(
      world,
      [...others, account].map((to) => pay(world, to)),
    );
    expect(
      effects.rows.filter(({ contract }) => contract === account).map(({ after }) => after),
    ).to.deep.equal([{ slot: 'payer', keeper: world.multisig }]);
    expect([effects.balances.length, findings]).to.deep.equal([62, []]);
  });

  scenario('a table of 256 rows, and names one that is larger', async (world) => {
    const { account: contract, call } = await deployTrickster(world, 'big');
    const fill = (scope, count) => call('fill', { scope, count });
    const review = await reviewOf(world, [fill(world.dave, 256), fill(world.fund, 257)]);
    expect(review.effects.rows.map(({ scope, key }) => `${scope} ${key}`)).to.deep.equal(
      Array.from({ length: 256 }, (_, i) => `${world.dave} ${i + 1}`),
    );
    expect(review.effects.not_compared).to.deep.equal([{ contract, table: 'stamps', scope: world.fund }]);
    expect(review.text)
      .to.include(`not shown: ${contract}::stamps (scope ${world.fund}).`)
      .and.include('and 236 more rows');
    expect(renderReview(review, { full: true })).to.include('Row "256" of');
  });

  scenario('a row as hex if the ABI does not decode it, and by a new ABI afterwards', async (world) => {
    const { account, keep } = await deployTrickster(world, 'vault');
    await world.push(keep(account, 'main', 'ann', account));
    const abi = ABI.from(JSON.parse(JSON.stringify(TRICKSTER_ABI)));
    abi.getStruct('kept').fields.pop();
    const { effects } = await reviewOf(world, [keep(account, 'main', 'xen'), setAbi(account, abi)]);
    const { before, after } = effects.rows.find(({ table }) => table === 'keepers');
    expect([before.keeper, /^[0-9a-f]{32}$/.test(after)]).to.deep.equal(['ann', true]);
  });

  scenario(
    'without clearing the code that the proposal sets on an account that could host the probe',
    async (world) => {
      const { opaque } = await deployForwarder(world, 'core', true);
      const { effects, dry_run } = await reviewOf(world, [
        world.transfer(),
        opaque(setCode(world.multisig, TOKEN.wasm)),
      ]);
      expect([effects.measured, dry_run.outcome]).to.deep.equal([true, 'succeeds']);
      expect(effects.ram.find(({ account }) => account === world.multisig).change).to.be.above(
        10 * TOKEN.wasm.length,
      );
    },
  );
});
