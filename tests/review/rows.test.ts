// How rows are shown and compared is pure, so these need no chain.
import { expect } from 'chai';
import { differsMaterially } from '../../src/review/compare.js';
import { rowChanges } from '../../src/review/effects/rows.js';
import { Schema } from '../../src/antelope/codec/schema.js';
import { numberOf } from '../../src/antelope/names.js';
import { shownRows } from '../../src/review/text/row-changes.js';
import { TOKEN } from '../../harness/contracts.js';

const effectsOf = (before, after, table = 'config') => ({
  measured: true,
  balances: [],
  rows: [{ contract: 'vault', table, scope: 'vault', key: '1', before, after }],
});
const fieldsOf = (...row) => shownRows(effectsOf(...row), false)[0].fields;

describe('a changed row', () => {
  it('shows a list that is filled or shortened by its items', () => {
    expect(fieldsOf({ votes: [] }, { votes: ['ann'] })).to.deep.equal(['votes[0]: (none) → ann']);
    expect(fieldsOf({ votes: ['ann', 'bo'] }, { votes: ['ann'] })).to.deep.equal(['votes[1]: bo → (none)']);
  });

  it('quotes a value that could pass for our own words', () => {
    expect(fieldsOf({ note: 'a' }, { note: 'a → b' })).to.deep.equal(['note: a → "a → b"']);
  });

  it("stays short, however long a stranger's field names and lists are", () => {
    const fields = fieldsOf(null, { ['k'.repeat(30_000)]: Array(3000).fill(1) });
    expect(fields.join().length).to.be.below(3000);
    expect(fields.at(-1)).to.include('2,980 more fields');
  });

  it("shows its key as a symbol or as the table's name, if the key is one of those", () => {
    const row = Buffer.from('01000000000000000453595300000000', 'hex');
    const keys = [0x535953n, 0x53595304n, numberOf('accounts'), 0x434241n];
    const tables = [
      {
        contract: 't',
        table: 'accounts',
        scope: 'a',
        before: new Map(),
        after: new Map(keys.map((key) => [key, row])),
      },
    ];
    const schemas = new Map([['t', new Schema(TOKEN.abi)]]);
    expect(rowChanges({ tables }, schemas, schemas).map(({ key }) => key)).to.deep.equal([
      'SYS',
      'SYS',
      'accounts',
      '4407873',
    ]);
  });
});

describe('a signer must read the review again', () => {
  const examination = (row) => ({
    dry_run: { outcome: 'succeeds' },
    findings: [],
    actions: [],
    effects: effectsOf(...row),
  });
  const differs = (read, fresh) => differsMaterially(examination(read), examination(fresh));
  const setting = (old, next, table?) => [{ value: old }, { value: next }, table];

  it('if a name, an amount or an earlier value differs', () => {
    expect(differs(setting('ann', '11111'), setting('ann', '55555'))).to.equal(true);
    expect(differs(setting('bob', 'xen'), setting('carol', 'xen'))).to.equal(true);
    expect(differs(setting('9 SYS', '8 SYS', 'accounts'), setting('9 SYS', '0 SYS', 'accounts'))).to.equal(
      true,
    );
    expect(differs(setting(['a', 'b', 'c'], ['a', 'b']), setting(['a', 'b', 'c'], ['a']))).to.equal(true);
  });

  it('but not if only the time has moved on', () => {
    expect(differs(setting(0, '2030-01-01T00:00:00.000'), setting(0, '2030-01-01T01:00:00.000'))).to.equal(
      false,
    );
    expect(differs(setting('0.0 A', '1000.0 A'), setting('0.0 A', '1000.1 A'))).to.equal(false);
  });
});
