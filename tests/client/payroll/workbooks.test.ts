import { expect } from 'chai';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import writeExcelFile from 'write-excel-file/node';
import { payroll } from '../../support/payroll.js';

const HEADER = ['Account', 'Amount', 'Memo'];
const SHEET = 'xl/worksheets/sheet1.xml';

const workbook = (...rows) => writeExcelFile([HEADER, ...rows]).toBuffer();
const read = async (file) => payroll(await file, { symbol: 'SYS' });

/** A workbook with one payment, whose sheet's XML is then changed. */
async function changed(edit) {
  const parts = unzipSync(await workbook(['ann', 10, 7]));
  return zipSync({ ...parts, [SHEET]: strToU8(edit(strFromU8(parts[SHEET]))) });
}
const withMemoCell = (cell) => changed((xml) => xml.replace(/<c r="C2".*?<\/c>/, cell));
const withRow = (row) => changed((xml) => xml.replace('</sheetData>', `${row}</sheetData>`));

describe('a payroll in a workbook', () => {
  it('is read with its numbers as the sheet shows them, whatever its text cells suggest', async () => {
    const file = workbook(
      ['ann', 1.234, 104729],
      [12345, 0.1 + 0.2, 'März'],
      ['cat', '1.250,5 SYS', 'x'],
      ['dan', 1e-7, 'y'],
    );
    expect(await read(file)).to.deep.include({
      paid: ['ann 1.234 SYS 104729', '12345 0.3 SYS März', 'cat 1250.5 SYS x', 'dan 0.0000001 SYS y'],
      notes: '',
    });
  });

  it('has its total checked, and its rows numbered as in the sheet', async () => {
    const { paid, notes } = await read(
      workbook(['ann', 0.1, 'a'], [], ['ben', 0.2, 'a'], ['Somme', 0.1 + 0.2]),
    );
    expect([paid.length, notes.includes('row 5 ("Somme") is correct')]).to.deep.equal([2, true]);
  });

  it('is refused for a memo that the spreadsheet has changed or lost', async () => {
    const inMemo = (cell) => workbook(['ann', 10, cell]);
    for (const [file, cause] of [
      [withMemoCell('<c r="C2" t="e"><f>VLOOKUP(A2,X,2)</f><v>#N/A</v></c>'), '"#N/A"'],
      [withMemoCell('<c r="C2"><f>A2</f><v></v></c>'), 'result is not saved'],
      [inMemo({ type: 'Formula', value: '=A2' }), 'result is not saved'],
      [inMemo({ value: new Date(0), format: 'mmm yy' }), 'a date'],
      [inMemo({ value: 7, format: '000000' }), 'the digits that were typed'],
      [inMemo({ value: 42, format: '"INV-"0' }), 'the text that the sheet shows'],
      [withMemoCell('<c r="C2" t="str"><f>A2</f></c>'), 'result is not saved'],
      [inMemo(2 ** 60), 'the digits that were typed'],
      [workbook(['ann', { value: new Date(0), format: 'dd.mm.' }]), 'turned the amount into a date'],
    ]) {
      expect((await read(file)).refusal)
        .to.include('Row 2: ')
        .and.include(cause);
    }
    expect((await read(withMemoCell('<c r="C2" t="str"><f>""</f><v></v></c>'))).paid).to.deep.equal([
      'ann 10 SYS',
    ]);
  });

  it('is refused for a formula whose saved result is only a placeholder', async () => {
    const parts = unzipSync(await withMemoCell('<c r="C2"><f>A2</f><v>0</v></c>'));
    const book = strFromU8(parts['xl/workbook.xml']).replace(
      '</workbook>',
      '<calcPr fullCalcOnLoad="1"/></workbook>',
    );
    expect((await read(zipSync(parts))).paid).to.deep.equal(['ann 10 SYS 0']);
    expect((await read(zipSync({ ...parts, 'xl/workbook.xml': strToU8(book) }))).refusal).to.include(
      'result is not saved',
    );
  });

  it('pays the token that a number format shows, and refuses any other unit', async () => {
    const formatted = (format) => read(workbook(['ann', { value: 10, format }, 7]));
    for (const [format, symbol] of [
      ['#,##0.00;[Red]-#,##0.00', 'SYS'],
      ['_-* #,##0.00_-;\\-* #,##0.00_-', 'SYS'],
      ['0.00 "USDT"', 'USDT'],
      ['#,##0.00\\ [$EOS]', 'EOS'],
    ]) {
      expect((await formatted(format)).paid, format).to.deep.equal([`ann 10 ${symbol} 7`]);
    }
    for (const format of ['"$"#,##0.00', '#,##0.00 [$€-407]', '0%']) {
      expect((await formatted(format)).refusal, format).to.include("not a token's symbol");
    }
  });

  it('is refused for a memo that is merged over several rows', async () => {
    const file = workbook(['ann', 1, { value: 'March', rowSpan: 2 }], ['ben', 2, null]);
    expect((await read(file)).refusal).to.match(/^Row 3: the cell in the column "Memo" is merged/);
  });

  it('comes from the one sheet that has a header, and the others are named', async () => {
    const sheet = (name, ...data) => ({ sheet: name, data });
    const may = sheet('May', HEADER, ['ann', 1]);
    const { paid, warnings } = await read(writeExcelFile([sheet('Rates', ['a', 2]), may]).toBuffer());
    expect([paid, warnings.includes('ignored: "Rates"')]).to.deep.equal([['ann 1 SYS'], true]);
    const both = writeExcelFile([may, sheet('June', HEADER, ['ann', 2])]).toBuffer();
    expect((await read(both)).refusal).to.include('several sheets: "May" and "June"');
  });

  it('gets a warning if rows are hidden', async () => {
    const hidden = changed((xml) => xml.replace('<row r="2"', '<row hidden="1" r="2"'));
    expect((await read(hidden)).warnings).to.include('hidden or filtered rows');
  });

  it('may have an empty formatted cell in the last row and column of a sheet', async () => {
    const { paid } = await read(withRow('<row r="1048576"><c r="XFD1048576" s="0"/></row>'));
    expect(paid).to.deep.equal(['ann 10 SYS 7']);
  });

  it('is refused when it is too large or damaged', async () => {
    const whole = await workbook(['ann', 10]);
    for (const [file, cause] of [
      [withRow('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), '500,000 cells'],
      [withRow('<row r="1e9"><c r="A3"><v>1</v></c></row>'), 'damaged'],
      [withRow(' '.repeat(33 << 20)), '32 MiB'],
      [workbook(...Array(10_001).fill(['ann', 1])), 'more than 10,000 payments'],
      [whole.subarray(0, whole.length / 2), 'damaged'],
      [zipSync({ 'content.xml': strToU8('<office/>') }), 'not an .xlsx workbook'],
      [Buffer.from('PK\x03\x04'), 'damaged'],
    ]) {
      expect((await read(file)).refusal).to.include(cause);
    }
  });
});
