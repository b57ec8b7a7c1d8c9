import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Serializer, Transaction } from '@wharfkit/antelope';
import { expect } from 'chai';
import { abiAction, setAbi } from '../../harness/builders.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { ROOT } from '../../harness/paths.js';
import { errorText } from '../support/client.js';
import { readFile } from '../support/sample-abi.js';

const example = (name) => readFileSync(join(ROOT, 'examples', name), 'utf8');
const json = JSON.stringify;
const actionsOf = async (file) => JSON.parse(json((await readFile(file)).actions));
const refusal = (file) => errorText(readFile(file), 'input');

const clean = example('transfer.json');
const fields = JSON.parse(clean);
const action = abiAction(TOKEN.abi, 'eosio.token', 'transfer', 'multisig', fields.data);
const hex = action.data.hexString;
const header = { expiration: '2027-04-03T12:00:00', ref_block_num: 1, ref_block_prefix: 2, delay_sec: 60 };
const packed = (extra = {}) =>
  Serializer.encode({ object: Transaction.from({ ...header, actions: [action], ...extra }) }).hexString;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file of actions', () => {
  const encodings = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
    'UTF-16 as PowerShell writes it': (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
    'UTF-16 big-endian': (text) => utf16(`\uFEFF${text}`).swap16(),
    'UTF-16 without a mark': utf16,
    'UTF-16 big-endian without a mark': (text) => utf16(text).swap16(),
    'CR line ends': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'comments around it': (text) => Buffer.from(`/* a */ // b\n${text}\n\n// c`),
  };
  for (const [form, save] of Object.entries(encodings)) {
    it(`reads the same in ${form}`, async () => {
      expect(await actionsOf(save(clean))).to.deep.equal([JSON.parse(json(action))]);
      for (const name of ['payroll.jsonc', 'add-member.json']) {
        expect(await actionsOf(save(example(name)))).to.deep.equal(await actionsOf(example(name)));
      }
    });
  }

  const spellings = {
    'a list': [fields],
    'a transaction': { ...header, actions: [fields] },
    'hex data': { ...fields, data: hex },
    'hex in capitals, with spaces': { ...fields, data: ` ${hex.toUpperCase()} ` },
    'data with its hex_data': { ...fields, hex_data: hex },
    'data as a list of values': { ...fields, data: Object.values(fields.data) },
    'permissions as text': { ...fields, authorization: ['multisig@active'] },
    'one permission as text': { ...fields, authorization: 'multisig' },
    'names in capitals, with spaces': {
      ...fields,
      account: ' EOSIO.Token',
      name: 'TRANSFER ',
      authorization: [' Multisig @ ACTIVE'],
      data: { ...fields.data, to: ' FUND ' },
    },
    'a packed transaction': {
      signatures: [],
      compression: 'none',
      packed_context_free_data: '',
      packed_trx: packed(),
    },
  };
  for (const [form, value] of Object.entries(spellings)) {
    it(`reads the same as ${form}`, async () =>
      expect(await actionsOf(json(value))).to.deep.equal(await actionsOf(clean)));
  }

  it("gives a transaction's expiration and delay", async () => {
    for (const value of [spellings['a transaction'], spellings['a packed transaction']]) {
      expect(await readFile(json(value))).to.include({ expiration: Date.UTC(2027, 3, 3, 12), delay: 60 });
    }
  });

  it('mixes JSON and hex, with comments and trailing commas', async () => {
    const { actions } = await readFile(example('payroll.jsonc'));
    const payments = actions
      .map((each) => Serializer.objectify(each.decodeData(TOKEN.abi)))
      .map(({ to, quantity }) => [to, quantity]);
    expect(payments).to.deep.equal([
      ['bob', '1.5000 SYS'],
      ['carol', '2.5000 SYS'],
    ]);
  });

  it('encodes with the ABI that an earlier action sets', async () => {
    const { actions } = await readFile(json([setAbi('fresh', TOKEN.abi), { ...fields, account: 'fresh' }]));
    expect(actions[1].data.hexString).to.equal(hex);
  });

  it('encodes the JSON data of a transaction inside an action', async () => {
    const trx = {
      ...header,
      max_net_usage_words: 0,
      max_cpu_usage_ms: 0,
      context_free_actions: [],
      actions: [fields],
      transaction_extensions: [],
    };
    const data = { proposer: 'alice', proposal_name: 'inner', requested: ['bob@msig'], trx };
    const { actions } = await readFile(
      json({ account: 'cyber.msig', name: 'propose', authorization: ['alice'], data }),
    );
    expect(
      Serializer.encode({ object: Transaction.from(actions[0].decodeData(MSIG.abi).trx) }).hexString,
    ).to.equal(packed());
  });

  const withData = (changes) => json([{ ...fields, data: { ...fields.data, ...changes } }]);
  const refused = [
    ['an invalid name', withData({ to: 'fund_9' }), '[0].data.to: "fund_9" is not a valid name'],
    [
      'a long name',
      json({ ...fields, account: 'eosio.token.long' }),
      'account: "eosio.token.long" is not a valid name',
    ],
    [
      'a decimal comma',
      withData({ quantity: '10,0000 SYS' }),
      '[0].data.quantity: "10,0000 SYS" has a comma',
    ],
    ['an unknown field in data', withData({ meno: '' }), '[0].data: unknown field "meno"'],
    ['a missing field in data', withData({ memo: undefined }), '[0].data.memo: this field is missing'],
    [
      'a repeated field',
      clean.replace('"to"', '"to": "bob", "to"'),
      'data.to: this field is repeated, on line 5',
    ],
    [
      'an unknown field in an action',
      json({ ...fields, authorisation: [] }),
      'unknown field "authorisation"',
    ],
    [
      'a missing field in an action',
      json({ actions: [{ ...fields, data: undefined }] }),
      'actions[0].data: this field is missing',
    ],
    [
      'an authorization without a permission',
      json({ ...fields, authorization: [{ actor: 'a' }] }),
      'authorization[0].permission: this field is missing',
    ],
    [
      'an empty permission',
      json({ ...fields, authorization: ['a@'] }),
      'authorization[0]: "" is not a valid name',
    ],
    ['an unknown field in a transaction', json({ actions: [fields], delay: 5 }), 'unknown field "delay"'],
    ['a delay out of range', json({ actions: [fields], delay_sec: -1 }), 'delay_sec: -1 is out of range'],
    [
      'an ambiguous date',
      json({ actions: [fields], expiration: '03/04/2027' }),
      'expiration: "03/04/2027" is ambiguous',
    ],
    [
      'context-free actions',
      json({ actions: [fields], context_free_actions: [fields] }),
      'context_free_actions: a proposal cannot',
    ],
    [
      'packed extensions',
      json({ packed_trx: packed({ transaction_extensions: [{ type: 1, data: '' }] }) }),
      'transaction_extensions: a proposal cannot',
    ],
    [
      'bytes after a packed transaction',
      json({ packed_trx: `${packed()}00` }),
      'not exactly one transaction',
    ],
    [
      'an unknown compression',
      json({ packed_trx: packed(), compression: 'zstd' }),
      'compression: expected "none"',
    ],
    [
      'data that was edited beside its hex_data',
      json({ ...fields, hex_data: `${hex}00` }),
      'hex_data: this field does not match',
    ],
    ['JSON data for an account without an ABI', json({ ...fields, account: 'fund' }), 'fund has no ABI'],
    ['an action that the ABI does not have', json({ ...fields, name: 'send' }), 'has no action send'],
    [
      'a field named __proto__',
      clean.replace('"to"', '"__proto__": {"to": "bob"}, "to"'),
      'unknown field "__proto__"',
    ],
    ['a legacy code page', Buffer.from(clean, 'latin1'), 'neither UTF-8 nor UTF-16'],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x5b, 0, 0, 0, 0x5d, 0, 0, 0]), 'neither UTF-8 nor UTF-16'],
    ['a cut file', clean.slice(0, -3), 'not JSON: close brace expected at line 5'],
    ['two values', clean + clean, 'not JSON: end of file expected at line 7'],
    ['nothing', '// later', 'The file is empty'],
    ['a number', '7', 'must contain an action'],
    ['more than 8 MiB', ' '.repeat(8 * 1024 * 1024) + clean, 'larger than 8 MiB'],
    ['more than 100 levels of nesting', '['.repeat(1_000_000), 'deeper than 100'],
    ['more than a million values', `[${'0,'.repeat(1_000_000)}]`, 'more than 1,000,000 values'],
    [
      'more than fits in any transaction',
      json({ ...fields, authorization: Array(70_000).fill('a') }),
      'more than 1 MiB',
    ],
  ];
  for (const [fault, file, message] of refused) {
    it(`is refused for ${fault}, with the place and the cause`, async () =>
      expect(await refusal(file)).to.include(message));
  }

  it('may have exactly 8 MiB, and 100 levels of nesting', async () => {
    expect(await actionsOf(Buffer.from(clean.padEnd(8 * 1024 * 1024 - 1)))).to.have.length(1);
    expect(await refusal('['.repeat(100) + ']'.repeat(100))).to.include('[0]: expected an object');
  });
});
