import { expect } from 'chai';
import { rawAction, setContract } from '../../src/antelope/builders.js';
import { join, packNames, PROBE } from '../support/probe.js';
import { scenario } from '../support/scenario.js';

const TRUNCATED = 'malformed data: it ends too soon';
const BAD_VARINT = 'malformed data: overlong varint';

async function everyAction(world) {
  const [alice, , carol] = world.signers;
  const proposal = await world.approved();
  return [
    (await world.draft({ name: 'other', description: 'hello' })).proposeAction(),
    proposal.approveAction(carol, proposal.hash),
    proposal.unapproveAction(alice, 'no'),
    proposal.cancelAction(),
    proposal.execAction(),
    world.action('invalidate', world.bob, { account: world.bob }),
    world.action('status', world.dave, proposal.key),
  ];
}

const withData = (world, action, data) =>
  world.push(rawAction(world.contract, String(action.name), action.authorization.map(String), data));

describe('action data', () => {
  scenario('is refused when it is truncated anywhere except just before an extension', async (world) => {
    const actions = await everyAction(world);
    const before = await world.snapshot();
    for (const action of actions) {
      const { array } = action.data;
      const beforeExtension =
        array.length - ({ propose: 6, approve: 32, unapprove: 3 }[String(action.name)] ?? 0);
      for (let size = 0; size < array.length; size++) {
        if (size === beforeExtension) continue;
        const outcome = await withData(world, action, array.subarray(0, size)).then(() => 'accepted', String);
        expect(outcome, `${action.name} cut to ${size} bytes`).to.include(TRUNCATED);
      }
    }
    expect(await world.snapshot()).to.deep.equal(before);
  });

  scenario('is refused with a byte too many', async (world) => {
    for (const action of await everyAction(world)) {
      await world.refuses(
        () => withData(world, action, join(action.data, '00')),
        'bytes after the last field',
      );
    }
  });

  scenario(
    'is refused for a bad varint, or a length past the end, in every place that has one',
    async (world) => {
      const action = (await world.draft({ description: 'hello' })).proposeAction();
      const { array } = action.data;
      const transaction = 17 + 3 * 16;
      const header = [transaction + 10, transaction + 12];
      const lengths = [
        16,
        ...[13, 14, 31, 48].map((at) => transaction + at),
        array.length - 7,
        array.length - 6,
      ];
      const put = (at, hex) =>
        withData(world, action, join(array.subarray(0, at), hex, array.subarray(at + 1)));
      for (const at of [...header, ...lengths]) {
        const longer = (array[at] | 0x80).toString(16);
        for (const hex of [`${longer}00`, `${longer}80808000`, 'ffffffff10', 'ffffffff8100']) {
          await world.refuses(() => put(at, hex), BAD_VARINT);
        }
      }
      // The last length is 2^28 + 3. Multiplied by a permission's 16 bytes, it would overflow to the size of three.
      for (const at of lengths) {
        for (const hex of ['ffffffff0f', 'ffffff7f', '8380808001']) {
          await world.refuses(() => put(at, hex), TRUNCATED);
        }
      }
    },
  );

  scenario('is refused under an unknown action name', async (world) => {
    for (const name of ['approved', 'onerror', '']) {
      await world.refuses(() => world.push(rawAction(world.contract, name, world.alice)), 'unknown action');
    }
  });

  scenario('is ignored when it comes as a notification', async (world) => {
    await world.push(...setContract(world.dave, PROBE));
    const before = await world.snapshot();
    // If the contract treated this as a direct call, it would be a correctly signed invalidation.
    const traces = await world.push(
      rawAction(world.dave, 'invalidate', world.contract, packNames(world.contract)),
    );
    expect(traces.map(({ receiver }) => receiver)).to.deep.equal([world.dave, world.contract]);
    expect(await world.snapshot()).to.deep.equal(before);
  });
});
