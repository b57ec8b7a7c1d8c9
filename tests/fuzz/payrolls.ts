// Payrolls as spreadsheets save them, whole or mutated, for the fuzzer of files.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { payroll } from '../support/payroll.js';
import { edits, mutate } from './mutations.js';

const row = fc.record({
  to: fc.stringMatching(/^[a-r][a-z1-5]{3,11}$/).filter((name) => !/^ge|^gr/.test(name)),
  cents: fc.bigInt(1n, 10n ** 12n),
  memo: fc
    .string({ unit: fc.constantFrom(...'ab1 ,;\t"\né€'), maxLength: 8 })
    // In Windows-1252, the bytes of "é€€" are also valid UTF-8, so no reader could tell which encoding is meant.
    .map((memo) => memo.replace(/€+/g, '€').trim()),
});
const cases = fc.record({
  rows: fc.array(row, { minLength: 1, maxLength: 3 }),
  separator: fc.constantFrom(',', ';', '\t'),
  columns: fc.shuffledSubarray(['to', 'quantity', 'memo'], { minLength: 3 }),
  head: fc.constantFrom('', 'Payroll\n\n', 'sep=?\n'),
  newline: fc.constantFrom('\n', '\r\n'),
  hasComma: fc.boolean(),
  save: fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  ),
  edits: edits([...',;\t"\n.0e- '].map((token) => Buffer.from(token))),
});

/** The rows that were read, or nothing if any was refused. */
export async function attemptPayroll(file) {
  const { orders, refusal } = await payroll(file);
  return refusal ? undefined : orders;
}

export function* oversizedPayrolls(fill) {
  yield* ['"', ',', '\n', 'a,1 SYS\n', 'a', '";', '1'].map((unit) => `to,quantity\nbob,${fill(unit)}`);
  yield* [',', '\n'].map(fill);
  // Just within the limit on cells.
  yield* ['"', ',', '\n', '" ', '"a', ',"'].map((unit) => `to,quantity\nbob,${unit.repeat(240_000)}`);
}

export const payrollProperty = (tally) =>
  fc.asyncProperty(cases, async ({ rows, separator, columns, head, newline, hasComma, save, edits }) => {
    const mark = hasComma ? ',' : '.';
    const quantity = (cents) => `${String(cents).padStart(3, '0').replace(/\d\d$/, `${mark}$&`)} SYS`;
    const quoted = (cell) =>
      /["\n]/.test(cell) || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell;
    const lines = [
      columns,
      ...rows.map((each) => columns.map((name) => (name === 'quantity' ? quantity(each.cents) : each[name]))),
    ];
    const text =
      head.replace('?', separator) + lines.map((cells) => cells.map(quoted).join(separator)).join(newline);
    const orders = await attemptPayroll(mutate(save(text), edits));
    // A last row that is the sum of the others may be refused, as it could be a total.
    const isSum = rows.length === 3 && rows[0].cents + rows[1].cents === rows[2].cents;
    if (edits.length === 0 && !isSum) {
      assert.deepEqual(
        orders?.map(({ to, amount, memo }) => ({ to, cents: amount.units, memo })),
        rows.map((each) => ({ ...each })),
      );
      return tally.add('read right, as a payroll');
    }
    // Whatever the edit did, an amount has exactly the digits of its cell.
    for (const { amount, quantity: cell } of orders ?? []) {
      assert.equal(amount.units, BigInt(cell.replace(/\D/g, '')));
    }
    tally.add(orders ? 'read, as a mutated payroll' : 'refused');
  });
