// Files of actions as cleos, eosc and wallets write them.
import { deflateRawSync, deflateSync } from 'node:zlib';
import { PrivateKey, Serializer, Transaction } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import { expect } from 'chai';
import { deflateRaw, inflateRaw } from 'pako';
import { abiAction, level, rawAction, updateAuth } from '../../harness/builders.js';
import { call } from '../../harness/chain.js';
import { TOKEN } from '../../harness/contracts.js';
import { decode } from '../../harness/proposal.js';
import { KNOWN_CHAINS } from '../../src/chain/known-chains.js';
import { readLevelsFile } from '../../src/compose/levels.js';
import { errorText, prepare } from '../support/client.js';
import { NULL_KEY, readFile } from '../support/sample-abi.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const json = JSON.stringify;
const plain = (value) => JSON.parse(json(value));
const refusal = (file) => errorText(readFile(typeof file === 'string' ? file : json(file)), 'input');

const data = { from: 'vault', to: 'fund', quantity: '1.0000 SYS', memo: 'rent' };
const action = abiAction(TOKEN.abi, 'eosio.token', 'transfer', 'vault', data);
const transaction = Transaction.from({
  expiration: '2099-01-10T00:00:00',
  ref_block_num: 0,
  ref_block_prefix: 0,
  actions: [action],
});
const packed = Serializer.encode({ object: transaction });
const decoded = {
  ...plain(transaction),
  actions: [{ ...plain(action), data, hex_data: action.data.hexString }],
};
const review = {
  proposer: 'ann',
  proposal_name: 'rent',
  transaction_id: transaction.id,
  packed_transaction: packed,
  earliest_exec_time: null,
  transaction: decoded,
  approvals: [],
};
const zlibbed = (bytes) => ({ compression: 'zlib', packed_trx: deflateSync(bytes).toString('hex') });
const signingRequest = (fields) =>
  SigningRequest.createSync(
    { chainId: 'ab'.repeat(32), ...fields },
    { zlib: { deflateRaw, inflateRaw } },
  ).encode();

describe("other people's files", () => {
  const forms = {
    'a transaction of eosc': {
      ...plain(transaction),
      chain_id: 'ab'.repeat(32),
      signatures: null,
      context_free_data: null,
    },
    'a compressed transaction': zlibbed(packed.array),
    'a compressed transaction with empty context-free data': {
      ...zlibbed(packed.array),
      compression: 1,
      packed_context_free_data: deflateSync('').toString('hex'),
    },
    "a block's transaction": { id: transaction.id, packed_trx: packed, transaction: decoded },
    'what cleos multisig review prints': review,
    "a proposal's row": { proposal_name: 'rent', packed_transaction: packed },
    'the data of a propose': { proposer: 'ann', proposal_name: 'rent', requested: [], trx: decoded },
    'a decoded copy beside the hex': { ...plain(action), data_json: data },
    'a signing request': signingRequest({ action, callback: 'http://127.0.0.1:9/never' }),
    'a line-wrapped signing request for a transaction': `\n${signingRequest({ transaction }).replace(/.{40}/g, '$&\r\n')}\n`,
    'a signing request for a browser': signingRequest({ actions: [action] }).replace('esr://', 'web+esr:'),
  };
  for (const [form, value] of Object.entries(forms)) {
    it(`are read as ${form}`, async () => {
      const { actions } = await readFile(typeof value === 'string' ? value : json(value));
      expect(plain(actions)).to.deep.equal([plain(action)]);
    });
  }

  const edit = (changes) => ({ ...review, transaction: { ...decoded, ...changes } });
  const theft = { ...plain(action), data: { ...data, to: 'thief' } };
  const bomb = Buffer.alloc(64 * 1024 * 1024);
  const refused = [
    [
      'a decoded action that is not the packed one',
      edit({ actions: [theft] }),
      'transaction: this field does not match',
    ],
    ['a decoded form that hides an action', edit({ actions: [] }), 'transaction: this field does not match'],
    [
      'a decoded form with a different delay',
      edit({ delay_sec: 60 }),
      'transaction: this field does not match',
    ],
    [
      'a decoded form with a different reference block',
      edit({ ref_block_num: 1 }),
      'transaction: this field does not match',
    ],
    ['a wrong ID', { ...review, transaction_id: '00'.repeat(32) }, 'transaction_id: this ID is not the hash'],
    [
      'a copy that disagrees',
      { ...plain(action), data_json: theft.data },
      'data_json: this field does not match',
    ],
    [
      'zlib that is cut short',
      { compression: 'zlib', packed_trx: zlibbed(packed.array).packed_trx.slice(0, -8) },
      'cut short',
    ],
    ['zlib that inflates past the limit', zlibbed(bomb), 'more than 1 MiB'],
    [
      'a signing request that inflates past the limit',
      `esr:${Buffer.concat([Buffer.of(0x82), deflateRawSync(bomb)]).toString('base64url')}`,
      'more than 1 MiB',
    ],
    ['a signing request that is cut short', signingRequest({ action }).slice(0, -9), 'cut short'],
    [
      'a signing request to log in',
      signingRequest({ identity: { scope: 'dapp' }, callback: 'http://127.0.0.1:9/never' }),
      'asks to log in',
    ],
    [
      'a placeholder for the signer',
      signingRequest({
        action: rawAction('eosio.token', 'transfer', '............1@............2', action.data),
      }),
      'placeholder',
    ],
    [
      'a placeholder in the data',
      signingRequest({
        action: abiAction(TOKEN.abi, 'eosio.token', 'transfer', 'vault', { ...data, to: '............1' }),
      }),
      'placeholder',
    ],
    [
      'too many requested permissions',
      { trx: decoded, requested: Array(1001).fill('a') },
      'more than 1,000 permissions',
    ],
  ];
  for (const [fault, file, message] of refused) {
    it(`are refused for ${fault}`, async () => expect(await refusal(file)).to.include(message));
  }

  it('may list permissions as JSON or as plain text', () => {
    const lists = [
      json([level('ann'), 'ben@msig']),
      json({ requested: [['ann', 'active'], 'ben@msig'] }),
      '# The board\r\nann\r\nben@msig\r\n',
      'ann, ben@msig',
    ];
    for (const list of lists) {
      expect(readLevelsFile(Buffer.from(list))).to.deep.equal(['ann@active', 'ben@msig']);
    }
    expect(() => readLevelsFile('\n')).to.throw('lists no permissions');
    expect(() => readLevelsFile('a '.repeat(5000))).to.throw('more than 1,000');
  });

  scenario(
    'are refused if made for a different chain, and accepted if made for this chain',
    async (world) => {
      const { chain_id } = await call(chain.provider, 'get_info');
      const actions = [world.transfer()];
      const files = (id) => [json({ chain_id: id, actions }), signingRequest({ chainId: id, actions })];
      for (const file of files(chain_id)) {
        expect((await prepare(world, { actions: file })).transaction.actions).to.have.length(1);
      }
      for (const file of files(KNOWN_CHAINS.wax.id)) {
        expect(await errorText(prepare(world, { actions: file }), 'input')).to.include(
          'made for a different chain, wax',
        );
      }
    },
  );

  scenario(
    'supply the requested approvals, unless the proposer lists some',
    async (world, [alice, bob, carol]) => {
      const draft = await world.draft({ requested: [alice, bob] });
      const actions = json(decode('propose', draft.proposeAction().data));
      expect((await prepare(world, { actions })).requested).to.deep.equal([alice, bob]);
      expect((await prepare(world, { actions, request: [bob], requestFile: carol })).requested).to.deep.equal(
        [bob, carol],
      );
      expect((await prepare(world, { actions: json(draft.proposeAction()) })).notes.join()).to.include(
        'only create a second proposal',
      );
    },
  );

  scenario(
    "have an authority's signers sorted as the chain requires, with a note",
    async (world, signers) => {
      const keys = [
        ...['R1', 'K1', 'K1', 'K1'].map((type) => String(PrivateKey.generate(type).toPublic())),
        NULL_KEY,
      ];
      const auth = {
        threshold: 2,
        keys: keys.map((key) => ({ key, weight: 1 })),
        accounts: signers.toReversed().map((permission) => ({ permission, weight: 1 })),
        waits: [60, 9].map((wait_sec) => ({ wait_sec, weight: 1 })),
      };
      const change = { account: world.multisig, permission: 'active', parent: 'owner', auth };
      const actions = json({
        account: 'eosio',
        name: 'updateauth',
        authorization: world.multisig,
        data: change,
      });
      const { notes, warnings, transaction: proposed } = await prepare(world, { actions });
      expect([notes, warnings]).to.deep.equal([
        ['data: the signers were sorted into the order that the chain requires.'],
        [],
      ]);
      await (await world.approved({ actions: proposed.actions })).exec();
    },
  );

  scenario(
    'are refused for a missing account with an error that names the account, not its permission',
    async (world) => {
      const actions = [updateAuth('nobody@owner', world.byKey, { signer: 'nobody' })];
      expect(await errorText(prepare(world, { actions }), 'refused')).to.include(
        'the account nobody does not exist',
      );
    },
  );
});
