import { expect } from 'chai';
import { authority, rawAction, updateAuth } from '../../harness/builders.js';
import { HOUR } from '../../harness/world.js';
import { errorText, prepare } from '../support/client.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

describe('preparing a proposal', () => {
  scenario(
    "requests approval from the declared permissions' signers, with or without keys, and expires in a week",
    async (world, [alice, bob, carol]) => {
      const [board] = await world.createAccounts(['board']);
      await world.push(updateAuth(board, authority(2, [bob, carol, world.multisig])));
      await world.push(updateAuth(world.multisig, authority(2, [alice, board, `${world.token}@eosio.code`])));
      const { requested, transaction, warnings, action, hash } = await prepare(world);
      expect([requested, warnings]).to.deep.equal([[alice, `${board}@active`, bob, carol], []]);
      expect(transaction.expiration.toMilliseconds() - (await chain.now())).to.be.closeTo(168 * HOUR, 10_000);
      await world.push(action);
      expect((await (await world.draft({ name: 'pay' })).status()).proposal_hash).to.equal(hash);
    },
  );

  scenario('gives the same hash for the same actions, expiration and delay', async (world) => {
    const same = { expires: '2099-01-01', delay: '1h' };
    const { hash } = await prepare(world, same);
    await chain.wait(500);
    const header = { ref_block_num: 5, ref_block_prefix: 6, max_net_usage_words: 7, max_cpu_usage_ms: 8 };
    const file = JSON.stringify({
      ...header,
      expiration: '2099-01-01',
      delay_sec: 3600,
      actions: [world.transfer()],
    });
    expect((await prepare(world, { actions: file, description: 'other' })).hash).to.equal(hash);
    expect((await prepare(world, { ...same, delay: '2h' })).hash).to.not.equal(hash);
  });

  scenario(
    "keeps a file's expiration only if it is over an hour away and none is given, and says so",
    async (world) => {
      const now = await chain.now();
      const outcome = async (inFile, expires?) => {
        const actions = JSON.stringify({
          expiration: new Date(now + inFile).toISOString(),
          actions: [world.transfer()],
        });
        const { transaction, notes } = await prepare(world, { actions, expires });
        expect(notes.join()).to.include('--expires');
        return Math.round((transaction.expiration.toMilliseconds() - now) / HOUR);
      };
      const hours = [
        await outcome(30_000),
        await outcome(-HOUR),
        await outcome(HOUR),
        await outcome(2 * HOUR),
        await outcome(2 * HOUR, '3h'),
      ];
      expect(hours).to.deep.equal([168, 168, 168, 2, 3]);
    },
  );

  scenario('refuses what the contract would refuse, before anything is signed', async (world) => {
    const cases = [
      [{ actions: [] }, 'no actions'],
      [{ actions: [rawAction(world.fund, 'note', [])] }, 'empty authorization'],
      [{ expires: '2020-01-01' }, 'has passed'],
      [{ expires: '2107-01-01' }, '2106'],
      [{ delay: '8d' }, 'would expire before its delay'],
      [{ description: 'é'.repeat(2049) }, '4,096 bytes'],
      [{ name: 'Pay_Day' }, 'not a valid name'],
      [{ request: [`${world.bob}@`] }, '--request'],
      [
        { actions: [rawAction(world.fund, 'note', world.multisig, new Uint8Array(512 * 1024))] },
        'max_transaction_net_usage',
      ],
    ];
    for (const [request, cause] of cases) {
      expect(await errorText(prepare(world, request), 'input')).to.include(cause);
    }
  });
});
