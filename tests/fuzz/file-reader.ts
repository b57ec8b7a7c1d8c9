// Feeds mutated, random and oversized files to the file reader. Run it as a program, with the arguments SEED RUNS.
import assert from 'node:assert/strict';
import { deflateRawSync, deflateSync } from 'node:zlib';
import { Action, Serializer } from '@wharfkit/antelope';
import fc from 'fast-check';
import { parseTree } from 'jsonc-parser';
import { InputError } from '../../src/index.js';
import { ABIS, readFile, SAMPLES } from '../support/sample-abi.js';
import { Tally } from '../support/tally.js';
import { edits, mutate } from './mutations.js';
import { PACKED_FORMS } from './packed-forms.js';
import { attemptPayroll, oversizedPayrolls, payrollProperty } from './payrolls.js';

const TOKENS = [
  ...'{}[]",:.-+eE019 \t\r\n\\/*@Az\0é\uFEFF',
  '\\u0041',
  '//',
  '/*',
  'null',
  '1e3',
  '"to":"x",',
];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
];
const MiB = 1024 * 1024;

const name = fc.stringMatching(/^[a-z1-5.]{0,11}[a-z1-5]$/);
const level = fc.record({ actor: name, permission: name });
const digits = (bits) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n).map(String);
const quantity = digits(61).map((units) => `${units.padStart(5, '0').replace(/\d{4}$/, '.$&')} SYS`);
const actionOf = (account, action, data) =>
  fc.record({
    account: fc.constant(account),
    name: fc.constant(action),
    authorization: fc.array(level, { minLength: 1, maxLength: 2 }),
    data,
  });
const anyAction = fc.oneof(
  actionOf(
    'eosio.token',
    'transfer',
    fc.record({ from: name, to: name, quantity, memo: fc.string({ unit: 'grapheme', maxLength: 6 }) }),
  ),
  actionOf(
    'eosio',
    'setalimits',
    fc.record({ account: name, ram_bytes: digits(63), net_weight: fc.integer(), cpu_weight: fc.integer() }),
  ),
  actionOf(
    'other',
    'raw',
    fc.uint8Array({ maxLength: 8 }).map((bytes) => Buffer.from(bytes).toString('hex')),
  ),
);
const cases = fc.record({
  actions: fc.array(anyAction, { minLength: 1, maxLength: 2 }),
  wrap: fc.constantFrom(
    (actions) => actions[0],
    (actions) => actions,
    (actions) => ({ actions }),
  ),
  save: fc.constantFrom(...ENCODINGS),
  edits: edits(TOKENS.map((token) => Buffer.from(token))),
  noise: fc.oneof(
    { weight: 19, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary: fc.uint8Array() },
  ),
  // Also mutate a sample of every ABI type. For that sample, the only check is that any error is an `InputError`.
  everyType: fc.constantFrom(false, false, false, false, true),
});

/** Numbers stay text, since a double would lose the digits that the reader must keep. */
function valueOf({ type, value, children, offset, length }, text) {
  const inner = children?.map((child) => valueOf(child, text));
  if (type === 'number') return text.slice(offset, offset + length);
  return type === 'object' ? Object.fromEntries(inner) : (inner ?? value);
}

/** Reads an accepted file independently, with a different function of the JSON library and with WharfKit's encoder. */
function oracle(file) {
  const text = file.toString(file[0] === 0xff || file[1] === 0 ? 'utf16le' : 'utf8').replace(/^\uFEFF+/, '');
  const root = valueOf(parseTree(text, [], { allowTrailingComma: true }), text);
  const tidy = (value) => value.trim().toLowerCase();
  const field = (key, value) => {
    if (key === 'memo' || typeof value !== 'string') return value;
    // WharfKit takes a plus sign for a digit.
    return (key === 'quantity' ? value.trim().replace(/\s+/, ' ') : tidy(value)).replace(/^\+/, '');
  };
  return [root.actions ?? root].flat().map(({ account, name, authorization, data }) => {
    const levels = authorization.map(({ actor, permission }) => ({
      actor: tidy(actor),
      permission: tidy(permission),
    }));
    const object = Object.fromEntries(Object.entries(data).map(([key, value]) => [key, field(key, value)]));
    const packed =
      typeof data === 'string'
        ? tidy(data).replace(/^0x/, '')
        : Serializer.encode({ abi: ABIS[tidy(account)], type: tidy(name), object });
    return Action.from({ account: tidy(account), name: tidy(name), authorization: levels, data: packed });
  });
}

async function attempt(file) {
  try {
    return (await readFile(file)).actions;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert(error.message.length < 10_000, 'a refusal is short');
    return undefined;
  }
}

const fill = (unit) => unit.repeat(Math.floor((8 * MiB - 200) / unit.length));

function* oversizedFiles() {
  const withData = (data) => `{"account":"sample","name":"shapes","authorization":"a","data":${data}}`;
  yield* ['[', '{"a":', '/*', '"\\u0041', '-', '\r'].map(fill);
  yield* ['0,', '[],', '{},', '{"account":"a","name":"a","authorization":"a","data":""},'].map(
    (unit) => `[${fill(unit)}]`,
  );
  yield `{${Array.from({ length: 600_000 }, (_, i) => `"${i}":0`)}}`;
  yield `{"${fill('k')}":0}`;
  yield `{"packed_trx":"${fill('00')}"}`;
  yield `{"actions":[],"expiration":"${fill('1')}"}`;
  const zeros = Buffer.alloc(200 * MiB);
  yield JSON.stringify({ compression: 'zlib', packed_trx: deflateSync(zeros).toString('hex') });
  yield `esr:${Buffer.concat([Buffer.of(0x82), deflateRawSync(zeros)]).toString('base64url')}`;
  yield `esr:${fill('Ag')}`;
  yield `{"packed_transaction":"${fill('00')}"}`;
  yield `{"trx":{"actions":[]},"requested":[${fill('"alice@active",')}]}`;
  yield withData(`"${fill('ab')}"`);
  yield withData(`{"list":[${fill('9')}]}`);
  yield withData(`{"list":[${'1,'.repeat(990_000)}]}`);
  yield withData(`{"list":[],"maybe":"${fill(' ')}!"}`);
}

const [seed, numRuns] = process.argv.slice(2).map(Number);
const tally = new Tally();
for (const text of oversizedFiles()) {
  assert.equal(await attempt(Buffer.from(text)), undefined);
  tally.add('refused, of up to 8 MiB');
}
const property = fc.asyncProperty(cases, async ({ actions, wrap, save, edits, noise, everyType }) => {
  const value = everyType
    ? { account: 'sample', name: 'all', authorization: 'a', data: SAMPLES }
    : wrap(actions);
  const file = Buffer.from(noise ?? mutate(save(JSON.stringify(value)), edits));
  const read = await attempt(file);
  const isIntact = !noise && edits.length === 0;
  assert(read || !isIntact, 'an intact file is read');
  if (!read) return tally.add('refused');
  if (everyType) return tally.add('read, with every type');
  assert.equal(JSON.stringify(read), JSON.stringify(oracle(file)));
  tally.add(isIntact ? 'read right, intact' : 'read right, mutated');
});
await fc.assert(property, { seed, numRuns, unbiased: true });

const packedCases = fc.record({
  actions: fc.array(anyAction, { minLength: 1, maxLength: 2 }),
  form: fc.constantFrom(...Object.keys(PACKED_FORMS)),
  edits: edits(TOKENS.map((token) => Buffer.from(token))),
  // If true, the edits change the packed bytes inside the file rather than the text of the file.
  isInner: fc.boolean(),
});
const packedProperty = fc.asyncProperty(packedCases, async ({ actions, form, edits, isInner }) => {
  const { write, read: secondReading } = PACKED_FORMS[form];
  const text = write(actions, oracle(Buffer.from(JSON.stringify(actions))), (bytes) =>
    isInner ? Buffer.from(mutate(bytes, edits)) : bytes,
  );
  const file = isInner ? Buffer.from(text) : Buffer.from(mutate(Buffer.from(text), edits));
  const read = await attempt(file);
  assert(read || edits.length > 0 || form === 'a signing request', 'an intact file is read');
  if (!read) return tally.add('refused');
  const expected = secondReading(file.toString().replace(/^\uFEFF+/, ''), (value) =>
    oracle(Buffer.from(JSON.stringify(value))),
  );
  assert.equal(JSON.stringify(read), JSON.stringify(expected));
  tally.add(`read right, as ${form}`);
});
await fc.assert(packedProperty, { seed, numRuns: Math.ceil(numRuns / 2), unbiased: true });

for (const text of oversizedPayrolls(fill)) {
  assert.equal(await attemptPayroll(Buffer.from(text)), undefined);
  tally.add('refused, of up to 8 MiB');
}
await fc.assert(payrollProperty(tally), { seed, numRuns: Math.ceil(numRuns / 4), unbiased: true });
console.log(JSON.stringify(tally.counts));
