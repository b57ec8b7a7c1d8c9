// An ABI with every kind of type, and a value for each built-in one.
import { ABI } from '@wharfkit/antelope';
import { TOKEN } from '../../harness/contracts.js';
import { actionsOf, struct } from '../../src/antelope/abi/define.js';
import { SYSTEM_ABI } from '../../src/antelope/abi/system.js';
import { Schema } from '../../src/antelope/codec/schema.js';
import { readActionsFile } from '../../src/compose/file.js';
import { MSIG_ABI } from '../../src/msig/abi.js';

export const SAMPLES = {
  bool: true,
  int8: -128,
  uint8: 255,
  int16: -32768,
  uint16: 65535,
  int32: -2147483648,
  uint32: 4294967295,
  int64: '-9223372036854775808',
  uint64: '18446744073709551615',
  int128: '-170141183460469231731687303715884105728',
  uint128: '340282366920938463463374607431768211455',
  varint32: -2147483648,
  varuint32: 4294967295,
  float32: 1.5,
  float64: -2.25e-30,
  float128: '0102030405060708090a0b0c0d0e0f10',
  time_point: '2027-04-03T12:00:00.123',
  time_point_sec: '2106-02-07T06:28:15',
  block_timestamp_type: '2027-04-03T12:00:00.500',
  name: 'abcdefghijklj',
  bytes: '00ff',
  string: 'né 🏠',
  checksum160: 'ab'.repeat(20),
  checksum256: 'cd'.repeat(32),
  checksum512: 'ef'.repeat(64),
  public_key: 'PUB_K1_6MRyAjQq8ud7hVNYcfnVPJqcVpscN5So8BhtHuGYqET5BoDq63',
  signature:
    'SIG_K1_KfPLgpw35iX8nfDzhbcmSBCr7nEGNEYXgmmempQspDJYBCKuAEs5rm3s4ZuLJY428Ca8ZhvR2Dkwu118y3NAoMDxhicRj9',
  symbol: '4,SYS',
  symbol_code: 'SYS',
  asset: '-0.0001 SYS',
  extended_asset: { quantity: '461168601842738.7903 SYS', contract: 'eosio.token' },
};

const structs = [
  struct('all', Object.fromEntries(Object.keys(SAMPLES).map((type) => [type, type]))),
  struct('shapes', { list: 'small[]', maybe: 'name?', either: 'choice', first: 'uint8$', second: 'uint8$' }),
];

export const SAMPLE_ABI = ABI.from({
  types: [{ new_type_name: 'small', type: 'uint8' }],
  variants: [{ name: 'choice', types: ['name', 'uint16'] }],
  structs,
  actions: actionsOf(structs),
});

export const ABIS = {
  sample: SAMPLE_ABI,
  eosio: SYSTEM_ABI,
  'eosio.token': TOKEN.abi,
  'cyber.msig': MSIG_ABI,
};
const schemas = new Map(Object.entries(ABIS).map(([account, abi]) => [account, new Schema(abi)]));

/** Reads a file of actions against a chain that has these contracts. */
export const readFile = (file) => readActionsFile(file, async (account) => schemas.get(account));

export const NULL_KEY = 'EOS1111111111111111111111111111111114T1Anm';

/** Each case is a type, a JSON value and its bytes. The node suite checks that cleos gives the same bytes. */
export const LOOSE_VALUES = [
  ['uint8', 'true', '01'],
  ['uint32', '7.0', '07000000'],
  ['int16', '"+7"', '0700'],
  ['bool', '"1"', '01'],
  ['string', '12345', '053132333435'],
  ['string', 'false', '0566616c7365'],
  ['string', 'null', '00'],
  ['float64', '".5"', '000000000000e03f'],
  ['checksum160', '""', '00'.repeat(20)],
  ['symbol_code', '""', '00'.repeat(8)],
  ['asset', '"+1.0 A"', '0a000000000000000141000000000000'],
  ['time_point_sec', '"19700101T000102"', '3e000000'],
  ['public_key', `"${NULL_KEY}"`, '00'.repeat(34)],
];
