import { ABI, Bytes, Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import { struct } from '../../src/antelope/abi/define.js';
import { decodeFaithfully } from '../../src/antelope/codec/decode.js';
import { encodeValue } from '../../src/antelope/codec/encode.js';
import { Schema } from '../../src/antelope/codec/schema.js';
import { parseJson } from '../../src/compose/parse-json.js';
import { LOOSE_VALUES, SAMPLE_ABI, SAMPLES } from '../support/sample-abi.js';

const schema = new Schema(SAMPLE_ABI);
const encode = (type, json) => encodeValue(schema, type, parseJson(json), 'data').hexString;
const decode = (type, hex, using = schema) => decodeFaithfully(using, type, Bytes.from(hex));

describe('action data', () => {
  it('encodes as WharfKit does, and decodes to the same JSON, for every type', () => {
    const shapes = { list: [1, 2], maybe: 'bob', either: ['uint16', 7], first: 1 };
    for (const [type, object] of [
      ['all', SAMPLES],
      ['shapes', shapes],
    ]) {
      const { hexString } = Serializer.encode({ abi: SAMPLE_ABI, type, object });
      expect(encode(type, JSON.stringify(object))).to.equal(hexString);
      expect(decode(type, hexString)).to.deep.equal({ value: object });
    }
  });

  it('keeps every digit of an integer above 2^53, and every microsecond', () => {
    expect(encode('uint64', '9007199254740993')).to.equal('0100000000002000');
    expect(encode('int64', '-9223372036854775807')).to.equal('0100000000000080');
    expect(decode('time_point', encode('time_point', '"1970-01-01T00:00:00.000001"'))).to.deep.equal({
      value: '1970-01-01T00:00:00.000001',
    });
  });

  it("keeps a five-byte varint that crosses the end of the encoder's page", () => {
    const values = [1, 1, ...Array(4000).fill(4294967295)];
    for (const skip of [0, 1, 2, 3, 4]) {
      const list = [...Array(skip).fill(1), ...values];
      expect(decode('varuint32[]', encode('varuint32[]', JSON.stringify(list)))).to.deep.equal({
        value: list,
      });
    }
  });

  it('accepts the looser forms that cleos accepts', () => {
    for (const [type, json, hex] of LOOSE_VALUES) {
      expect(encode(type, json), `${json} as ${type}`).to.equal(hex);
    }
  });

  it('decodes empty values, the null key and a bitset to text that encodes to the same bytes', () => {
    const cases = [
      ['symbol_code', '00'.repeat(8), ''],
      ['symbol', '00'.repeat(8), '0,'],
      ['asset', '00'.repeat(16), '0 '],
      ['public_key', '00'.repeat(34), 'PUB_K1_11111111111111111111111111111111149Mr2R'],
      ['bitset', '00', ''],
      ['bitset', '0305', '101'],
      ['bitset', '0a0102', '1000000001'],
    ];
    for (const [type, hex, value] of cases) expect(decode(type, hex)).to.deep.equal({ value });
    expect(decode('bitset', '030d').fault).to.include('does not encode back');
  });

  const refusals = [
    ['uint8', '256', 'out of range'],
    ['uint64', '-1', 'out of range'],
    ['uint64', '18446744073709551616', 'out of range'],
    ['int8', '"128"', 'out of range'],
    ['uint32', '1.5', 'a whole number'],
    ['uint32', '1e3', 'a whole number'],
    ['uint32', '""', 'a whole number'],
    ['uint32', '"1,000"', 'comma'],
    ['uint32', 'null', 'a whole number'],
    ['float32', '1e39', 'out of range'],
    ['float64', '1e-400', 'out of range'],
    ['bool', '"false"', 'true or false'],
    ['bool', '2', 'true or false'],
    ['name', '"alice6"', 'may contain only'],
    ['name', '"\\u212Aate"', 'may contain only'],
    ['name', '"abcdefghijklmn"', 'longer than 13'],
    ['name', '"abcdefghijklz"', 'too long'],
    ['name', '"alice."', 'ends with a dot'],
    ['name', '12345', 'a name in quotes'],
    ['string', '1.50', 'text in quotes'],
    ['string', '99999999999999999999', 'text in quotes'],
    ['uint32', '"1.000"', 'a whole number'],
    ['bitset', '"102"', '0s and 1s'],
    ['bitset', '101', '0s and 1s'],
    ['asset', '"5 "', 'an amount like'],
    ['string', '"\\ud800"', 'surrogate'],
    ['asset', '"1,5000 SYS"', 'decimal comma'],
    ['asset', '"1,000.0000 SYS"', 'comma'],
    ['asset', '"1 000.0000 SYS"', 'an amount like'],
    ['asset', '"1.0000"', 'an amount like'],
    ['asset', '"1.0000 sys"', 'capital letters'],
    ['asset', '"461168601842738.7904 SYS"', 'out of range'],
    ['symbol', '"19,SYS"', 'at most 18'],
    ['bytes', '"abc"', 'odd number'],
    ['bytes', '"aGVsbG8="', 'not hex'],
    ['checksum256', '"abcd"', 'needs 64'],
    ['public_key', '"PUB_K1_6MRyAjQq8ud7hVNYcfnVPJqcVpscN5So8BhtHuGYqET5BoDq64"', 'not a valid public key'],
    ['time_point_sec', '"03/04/2027"', 'ambiguous'],
    ['time_point_sec', '"2027-04-03T12:00:00.5"', 'more precise'],
    ['time_point_sec', '"2106-02-08"', 'range'],
    ['uint8[2]', '[1]', 'expected 2 items'],
    ['choice', '["uint8", 1]', 'one of the types name, uint16'],
    ['shapes', '{"list": [], "either": ["name", "a"], "second": 1}', 'data.first: this field is missing'],
    ['shapes', '{"list": [1, 300]}', 'data.list[1]: 300 is out of range'],
    ['shapes', '[[], null, ["name", "a"], 1, 2, 3]', 'at most 5 values'],
  ];
  for (const [type, json, cause] of refusals) {
    it(`refuses ${json} as ${type}`, () => expect(() => encode(type, json)).to.throw(cause));
  }

  it('is not decoded if the JSON would leave something out', () => {
    const cases = [
      ['uint8', '0102'],
      ['bool', '02'],
      ['string', '810041'],
      ['name?', '020000000000000000'],
      ['string', '04efbbbf41'],
    ];
    for (const [type, hex] of cases) expect(decode(type, hex).fault, hex).to.include('does not encode back');
    for (const [type, hex] of [
      ['uint16', '01'],
      ['string', '01ff'],
      ['choice', '02'],
      ['nothing', ''],
    ]) {
      expect(decode(type, hex).fault, hex).to.include('does not decode');
    }
  });

  it('is not decoded if the ABI describes endless data', () => {
    const doubling = Array.from({ length: 60 }, (_, i) =>
      struct(`d${i}`, { a: `d${i + 1}`, b: `d${i + 1}` }),
    );
    const structs = [
      struct('none', {}),
      struct('self', { a: 'self' }),
      struct('loop', {}, 'loop'),
      ...doubling,
      struct('d60', {}),
    ];
    const hostile = new Schema(ABI.from({ structs, types: [{ new_type_name: 'alias', type: 'alias' }] }));
    for (const type of ['none[]', 'none[999999999]', 'self', 'loop', 'alias', 'd0']) {
      expect(decode(type, 'ffffffff0f', hostile).fault, type).to.include('does not decode');
    }
  });
});
