// Tests what the emulator adds to VeRT. The node suite runs the same tests, which keeps the emulator true to a node.
import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { deleteAuth, unlinkAuth } from '../../harness/builders.js';
import { rawRows } from '../../harness/chain.js';
import { authority, linkAuth, rawAction, setPriv, updateAuth } from '../../src/antelope/builders.js';
import { packNames, PROBE, probe } from '../support/probe.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const withProbe = (title, body) =>
  scenario(title, (world) => body(world, probe(world.contract)), { contract: PROBE });

describe('a transaction', () => {
  scenario('needs a key that satisfies its declared authorizations', async (world) => {
    const note = (signer) => rawAction(world.fund, 'note', signer);
    await world.refuses(
      () => chain.push([note(world.dave)], PrivateKey.generate('K1')),
      'unsatisfied_authorization',
    );
    await world.refuses(() => world.push(note(world.signers[0])), 'irrelevant_auth_exception');
    await world.refuses(() => world.push(note(`${world.dave}@gone`)), 'non-existent permission');
    await world.refuses(() => world.push(note([])), 'tx_no_auths');
    await world.refuses(() => world.push(rawAction('ghost', 'note', world.dave)), 'does not exist');
  });

  scenario('numbers its own actions before their notifications', async (world) => {
    const traces = await world.push(world.transfer(1), world.transfer(2));
    const numbers = traces.map((trace) => [trace.action_ordinal, trace.creator_action_ordinal]);
    expect(numbers.sort().join(' ')).to.equal('1,0 2,0 3,1 4,1 5,2 6,2');
  });

  withProbe(
    'undoes its changes to rows, RAM and permissions when it fails',
    async (world, { store, erase }) => {
      await world.push(store(world.alice, 'proposal', 'a', '01'), store(world.alice, 'proposal', 'b', '02'));
      const changes = [
        erase(world.alice, 'proposal', 'a'),
        store(world.bob, 'proposal', 'c', '03'),
        updateAuth(world.dave, authority(1, [], [[9, 1]])),
      ];
      await world.refuses(() => world.push(...changes, world.transfer(101)), 'overdrawn balance');
      await world.push(rawAction(world.fund, 'note', world.dave), erase(world.alice, 'proposal', 'b'));
      expect(await rawRows(chain, world.contract, world.alice, 'proposal')).to.deep.equal(['01']);
    },
  );

  withProbe('that is read-only can neither write nor be signed', async (world, { store }) => {
    const signed = store(world.alice, 'proposal', 'a', '01');
    const api = chain.isLeap4 === false ? await chain.startApiNode() : undefined;
    await world.refuses(() => chain.readOnly(signed, api), 'cannot have authorizations');
    const unsigned = rawAction(world.contract, 'a', [], signed.data);
    await world.refuses(() => chain.readOnly(unsigned, api), 'table_operation_not_permitted');
    api?.stop();
  });

  withProbe('returns at most 256 bytes from an action', async (world, { echo }) => {
    expect((await world.push(echo('ab'.repeat(256))))[0].return_value_hex_data).to.equal('ab'.repeat(256));
    await world.refuses(() => world.push(echo('ab'.repeat(257))), 'action_return_value_exception');
  });
});

describe('an inline action', () => {
  withProbe(
    'reaches a contract whose ABI does not list it, and an account that has no contract',
    async (world, { send }) => {
      const unlisted = rawAction(world.contract, 'unlisted', world.dave, packNames(world.bob));
      const traces = await world.push(send(unlisted), send(rawAction(world.fund, 'note', world.dave)));
      const ran = traces
        .filter(({ act }) => act.name !== 'd')
        .map(({ receiver, act }) => `${receiver} ${act.name}`);
      expect(ran).to.have.members([
        `${world.contract} unlisted`,
        `${world.bob} unlisted`,
        `${world.fund} note`,
      ]);
    },
  );

  withProbe('needs its contract and its permissions to exist', async (world, { send }) => {
    await world.refuses(() => world.push(send(rawAction('ghost', 'note', world.dave))), 'does not exist');
    const gone = rawAction(world.fund, 'note', `${world.dave}@gone`);
    await world.refuses(() => world.push(send(gone)), 'non-existent permission');
  });

  withProbe('nests four deep', async (world, { send, echo }) => {
    const four = send(send(send(send(echo('01')))));
    expect(await world.push(four)).to.have.length(5);
    await world.refuses(() => world.push(send(four)), 'max inline action depth per transaction reached');
  });

  withProbe('needs eosio.code unless its sender is privileged', async (world, { send }) => {
    await world.push(send(world.transfer()), setPriv(world.contract, false));
    await world.refuses(() => world.push(send(world.transfer())), 'unsatisfied_authorization');
    await world.push(updateAuth(world.multisig, authority(1, [`${world.contract}@eosio.code`])));
    await world.push(send(world.transfer()));
    expect(await world.balance()).to.equal(20);
  });
});

describe('a change of permissions', () => {
  scenario('is refused when it is invalid', async (world, [alice]) => {
    const unsorted = authority(1, [world.bob, world.carol]);
    unsorted.accounts.reverse();
    const invalid = [
      updateAuth(world.dave, authority(3, [world.bob, world.carol])),
      updateAuth(world.dave, authority(0, [world.bob])),
      updateAuth(world.dave, unsorted),
      updateAuth(world.dave, authority(1, ['ghost'])),
      updateAuth(world.dave, authority(1, [`${world.bob}@gone`])),
      updateAuth(world.dave, authority(1, [], [[0, 1]])),
      updateAuth(world.dave, authority(1, [], [[46 * 24 * 3600, 1]])),
      updateAuth(`${world.dave}@eosio.code`, world.byKey),
      updateAuth(alice, world.byKey, { parent: 'owner' }),
      deleteAuth(alice),
      deleteAuth(`${world.dave}@active`),
      linkAuth(alice, world.contract),
      linkAuth(alice, 'eosio', 'updateauth'),
    ];
    for (const action of invalid) await world.refuses(() => world.push(action), 'action_validate_exception');
    await world.refuses(
      () => world.push(linkAuth(`${world.dave}@gone`, world.token)),
      'permission_query_exception',
    );
    await world.refuses(() => world.push(unlinkAuth(world.dave, world.token)), 'transaction_exception');
  });

  scenario('needs the permission itself or one above it', async (world) => {
    const byActive = updateAuth(`${world.dave}@owner`, world.byKey, { signer: world.dave });
    await world.refuses(() => world.push(byActive), 'irrelevant_auth_exception');
  });
});
