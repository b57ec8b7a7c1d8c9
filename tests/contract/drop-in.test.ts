import { Bytes, Name, PermissionLevel, Serializer, Struct, TimePoint, UInt8 } from '@wharfkit/antelope';
import { expect } from 'chai';
import { Serialize } from 'eosjs';
import { call, rawRows } from '../../harness/chain.js';
import { loadContract, MSIG } from '../../harness/contracts.js';
import { letters } from '../../harness/world.js';
import { setContract } from '../../src/antelope/builders.js';
import { dropInContract, msigContract } from '../../src/artifacts/contracts.js';
import { clientOf, prepare } from '../support/client.js';
import { join, packLevels, packNames, PROBE, probe } from '../support/probe.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const DROP_IN = { ...MSIG, abi: dropInContract().abi };

/** A class as `wharfkit generate` declares it, which makes every extension optional too. */
function rowClass(abi, name) {
  const builtin = {
    name: Name,
    bytes: Bytes,
    time_point: TimePoint,
    uint8: UInt8,
    string: 'string',
    permission_level: PermissionLevel,
  };
  return class extends Struct {
    static abiName = name;
    static abiFields = abi.getStruct(name).fields.map(({ name, type }) => {
      const bare = type.replace(/\W+$/, '');
      return {
        name,
        type: builtin[bare] ?? rowClass(abi, bare),
        array: type.endsWith('[]'),
        extension: type.endsWith('$'),
        optional: /[?$]$/.test(type),
      };
    });
  };
}

const typeOf = (abi, table) => abi.tables.find(({ name }) => name === table).type;

const READERS = {
  generated: (abi, table, hex) =>
    Serializer.objectify(Serializer.decode({ type: rowClass(abi, typeOf(abi, table)), data: hex })),
  eosjs(abi, table, hex) {
    const types = Serialize.getTypesFromAbi(Serialize.createInitialTypes(), JSON.parse(JSON.stringify(abi)));
    return types
      .get(typeOf(abi, table))
      .deserialize(new Serialize.SerialBuffer({ array: Bytes.from(hex).array }));
  },
};

describe('the drop-in build', () => {
  const tablesOf = (abi) => {
    const layout = (type) =>
      abi
        .getStruct(type.replace(/\W+$/, ''))
        ?.fields.map((field) => [field.name, field.type, layout(field.type)]);
    return abi.tables.map((table) => ({ ...table, name: String(table.name), layout: layout(table.type) }));
  };

  (process.env.PEER ? it : it.skip)("has exactly the reference's tables (needs PEER)", () => {
    expect(tablesOf(DROP_IN.abi)).to.deep.equal(tablesOf(loadContract(process.env.PEER).abi));
  });

  it('has the same code and actions as the main build', () => {
    expect(Buffer.from(dropInContract().wasm).equals(msigContract().wasm)).to.equal(true);
    expect(DROP_IN.abi.actions).to.deep.equal(MSIG.abi.actions);
  });

  scenario(
    'has rows of every shape that generated classes and eosjs read as the node does',
    async (world, signers) => {
      const old = join(packNames('old'), packLevels([signers[0]]), packLevels([signers[1]]));
      const { store } = probe(world.contract);
      await world.push(
        store(world.alice, 'approvals', 'old', old),
        store(world.alice, 'proposal', 'old', join(packNames('old'), '0100')),
        ...setContract(world.contract, DROP_IN),
      );
      const crowd = await world.createAccounts(Array.from({ length: 256 }, (_, i) => `m${letters(i)}`));
      let count = 0;
      for (const description of [undefined, 'x', 'é'.repeat(200)]) {
        for (const draft of [{}, { delay: 60 }, { requested: [...signers, ...crowd] }]) {
          await world.propose({ name: letters(count++), description, ...draft });
          await (
            await world.approved({ name: letters(count++), description, ...draft })
          ).unapprove(signers[2], 'No');
        }
      }
      await world.invalidate(world.bob);

      // The readers differ in the letter case of times and hex, and in how they show a missing value.
      const plain = (row) =>
        JSON.stringify(row, (_, value) =>
          typeof value === 'string' ? value.toLowerCase() : (value ?? undefined),
        );
      for (const [table, scope, size] of [
        ['proposal', world.alice, 19],
        ['approvals2', world.alice, 18],
        ['approvals', world.alice, 1],
        ['invals', world.contract, 1],
      ]) {
        const { rows } = await call(chain.provider, 'get_table_rows', {
          code: world.contract,
          scope,
          table,
          json: true,
          limit: 100,
        });
        const raw = await rawRows(chain, world.contract, scope, table);
        expect(rows).to.have.length(size);
        for (const read of Object.values(READERS)) {
          expect(
            raw.map((hex) => plain(read(DROP_IN.abi, table, hex))),
            table,
          ).to.deep.equal(rows.map(plain));
        }
      }
    },
    { contract: PROBE },
  );

  scenario('is needed, because a class generated from the main ABI misreads a description', async (world) => {
    const hex = await (await world.propose({ description: '\u0001ab' })).rawRow('proposal');
    expect(READERS.eosjs(MSIG.abi, 'proposal', hex).description).to.equal('\u0001ab');
    expect(READERS.generated(MSIG.abi, 'proposal', hex).description).to.equal('a');
  });

  scenario(
    'still shows descriptions in our client, and accepts a decline',
    async (world, [, bob]) => {
      const { client, send } = clientOf(world);
      const id = { proposer: world.alice, proposal_name: 'pay' };
      await send((await prepare(world, { description: 'Rent' })).action);
      await send(...(await client.prepareDecline(id, bob, 'No')).actions);
      for (const each of [await client.review(id), ...(await client.list())]) {
        expect(each).to.deep.include({ description: 'Rent', declined: [bob] });
      }
    },
    { contract: DROP_IN },
  );
});
