import { expect } from 'chai';
import fc from 'fast-check';
import { lines, payroll } from '../../support/payroll.js';

const read = (rows) => payroll(lines(`to;quantity;memo / ${rows}`), { symbol: 'SYS' });
const payees = ({ orders, refusal }) => refusal || orders.map(({ to }) => to).join(' ');

describe('a totals row', () => {
  const labels = ['Somme', 'TOTAL', 'total', '', 'Yhteensa', 'Total général', '合计', 'Итого:'];

  it('that matches is skipped with a note, in any language', async () => {
    for (const label of labels) {
      for (const rows of [
        `ann;10;mars / ben;20,5;mars / ${label};30,5;`,
        `ann;10 / ben;20,5 / ${label};30,50 SYS`,
      ]) {
        const result = await read(rows);
        expect(payees(result), rows).to.equal('ann ben');
        expect(result.notes).to.match(
          /row 4.*( is correct:| is treated as a total and is not paid, because) 30.50? SYS is the sum/i,
        );
      }
    }
  });

  it('that does not match is refused, with both sums', async () => {
    for (const label of labels) {
      for (const rows of [`ann;10;mars / ben;20,5;mars / ${label};31;`, `ann;10 / ben;20,5 / ${label};31`]) {
        expect((await read(rows)).refusal, rows).to.match(/^Row 4: .* 31 SYS .* add up to 30.5 SYS/);
      }
    }
  });

  it('is found between sections, after a sort, for each token, and among capitalised recipients', async () => {
    for (const [rows, paid] of [
      ['ann;1;a / ben;2;a / Teil;3; / cat;4;a / dan;5;a / Teil;9; / Alles;12;', 'ann ben cat dan'],
      ['Alles;7; / cat;4;a / ben;2;a / ann;1;a', 'cat ben ann'],
      ['ann;1;a / ben;2 EOS;a / cat;4;a / dan;5 EOS;a / Alles;5; / Alles;7 EOS;', 'ann ben cat dan'],
      ['Ann;1;a / Ben;2;a / Alles;3;', 'ann ben'],
      ['Ann;1 / Ben;2 / ALLES;3', 'ann ben'],
      ['Ann;1 / Ben;2 / Somme;3', 'ann ben'],
      ['ann;1;a / Total;1;', 'ann'],
    ]) {
      expect(payees(await read(rows)), rows).to.equal(paid);
    }
  });

  it('is refused if it could also be a payment', async () => {
    for (const rows of [
      'ann;10;May / ben;10;May / cat;20;',
      'ann;10;May / ben;10;May / Cat;20;May',
      'ann;10 / ben;10 / Cat;20 / dan;5',
      'Ann;10;a / Ben;10;b / Cat;20; / Dan;5;x',
    ]) {
      expect((await read(rows)).refusal, rows).to.match(/^Row 4: "cat" could be a total or a payment/i);
    }
    expect((await read('ann;10;a / Ben;10;')).refusal).to.include('could be a total or a payment');
    expect((await read('ann;10;a / ben;20;b / ;30;invoice 7 / dan;4;d')).refusal).to.equal(
      'Row 4: the recipient is missing. If this row is a total, delete it.',
    );
    expect((await read('ann;10;rent / ;10;bonus')).refusal).to.equal(
      'Row 3: the recipient is missing. If this row is a total, delete it.',
    );
    expect((await read('ann;10 / ben;10 / c0t;20')).refusal).to.include('not a valid name');
  });

  it('is never paid without a warning when recipients have capitals too, or after a sort', async () => {
    for (const [rows, row] of [
      ['Ann;10 / Ben;20 / Delsumma;30 / Cat;5 / Dan;6', 4],
      ['ann;10;a / ben;20;a / kokku;31;', 4],
      ['Totaux;30 / Ann;10 / Ben;20', 2],
      ['totaux;30 / ann;10 / ben;20', 2],
      ['Totaux;31 / ann;10 / ben;20', 2],
      ['Ann;10 / ben;20 / cat;5 / Totaux;36', 5],
    ]) {
      expect((await read(rows)).warnings, rows).to.match(
        new RegExp(`Row ${row}\\b.* is paid, but it could be a total`),
      );
    }
    for (const rows of [
      'Ann;10;a / Ben;20;b / Yhteensa;31;',
      'Totaux;31; / ann;10;a / ben;20;b',
      'ann;10;a / ben;20;a / somme;50;',
    ]) {
      expect((await read(rows)).refusal, rows).to.match(/looks like a total.* add up to 30 SYS/);
    }
  });

  it('is distinguished from a payment whose account was left blank', async () => {
    const file = (last) =>
      payroll(lines(`Name,Account,Amount,Memo / A,ann,50,May / B,ben,50,May / ${last}`), { symbol: 'SYS' });
    expect(await file('Total,,100,')).to.deep.include({
      paid: ['ann 50 SYS May', 'ben 50 SYS May'],
      warnings: '',
    });
    expect((await file('Cat C,,100,')).warnings).to.include('Row 4 ("Cat C") is treated as a total');
    for (const last of ['Cat C,,100,May', ',,100,May', 'Cat C,,100, / D,dan,7,May']) {
      expect((await file(last)).refusal, last).to.include('Row 4: the recipient is missing');
    }
  });

  it('needs no symbol, although a payment does', async () => {
    const file = (last) => lines(`to,amount,symbol / ann,10,SYS / ben,20.5,SYS / ${last}`);
    expect((await payroll(file('Total,30.5,'))).paid).to.deep.equal(['ann 10 SYS', 'ben 20.5 SYS']);
    expect((await payroll(file('Total,31,'))).refusal).to.include('looks like a total');
    expect((await payroll(file('cat,30.5,'))).refusal).to.include('no token symbol');
  });

  it('is not blamed for an amount that cannot be read', async () => {
    expect((await read('ann;x / ben;10 / Total;20')).refusal).to.match(/^Row 2: .*$/);
  });
});

describe('a payment', () => {
  it('that equals the sum and looks like the others is paid, with a warning', async () => {
    for (const rows of [
      'ann;10 / ben;10 / cat;20',
      'ann;10;a / ben;10;b / somme;20;c',
      'Ann;10 / Ben;10 / Cat;20',
      'ann;10 / Ben;10',
    ]) {
      const { paid, warnings } = await read(rows);
      expect(paid, rows).to.have.length(rows.split('/').length);
      expect(warnings).to.include('If that row is a total');
    }
  });

  it('is paid without a warning if it only has no memo, has capitals, or repeats an amount', async () => {
    for (const rows of [
      'ann;10;a / ben;10;b / cat;25;',
      'ann;10 / Ben;15 / cat;7',
      'ann;10 / ben;10',
      'ann;1 / ben;1 / cat;2 / dan;3',
    ]) {
      const { paid, notes } = await read(rows);
      expect([paid.length, notes], rows).to.deep.equal([rows.split('/').length, '']);
    }
  });

  it('to an account in lower case is never skipped', async () => {
    const row = fc.tuple(
      fc.constantFrom('ann', 'ben', 'somme'),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom('', 'May'),
    );
    const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 5 }), async (rows) => {
      const { paid, refusal } = await read(rows.map((cells) => cells.join(';')).join(' / '));
      if (paid) expect(paid).to.have.length(rows.length);
      else expect(refusal).to.match(/could be a total or a payment|looks like a total/);
    });
    await fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
