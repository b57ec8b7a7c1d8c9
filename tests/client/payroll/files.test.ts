import { expect } from 'chai';
import { lines, payroll } from '../../support/payroll.js';

const read = (text, options?) => payroll(lines(text), options);

describe('a payroll is read', () => {
  const expected = ['bob 12.5 SYS Café – “März” 5€', 'carol 3 SYS a, b; "c"'];
  const plain = 'to,quantity,memo\nbob,12.5 SYS,Café – “März” 5€\ncarol,3 SYS,"a, b; ""c"""\n';
  const legacy = { é: 0xe9, ä: 0xe4, '–': 0x96, '“': 0x93, '”': 0x94, '€': 0x80 };
  const variants = {
    'as it is': plain,
    'in UTF-8 with a mark, and CRLF': Buffer.from(`\uFEFF${plain.replaceAll('\n', '\r\n')}`),
    'with CR alone': plain.replaceAll('\n', '\r'),
    'in UTF-16': Buffer.from(`\uFEFF${plain}`, 'utf16le'),
    'in UTF-16, big end first': Buffer.from(`\uFEFF${plain}`, 'utf16le').swap16(),
    'in Windows-1252': Uint8Array.from(plain, (character) => legacy[character] ?? character.charCodeAt(0)),
    'with semicolons and a decimal comma':
      'Memo;QUANTITY;To\nCafé – “März” 5€;12,5 SYS;Bob\n"a, b; ""c""";3 sys;carol',
    'with tabs, a title and empty rows':
      'Payroll, March\n\nto\tquantity\tmemo\tname\t\n\t\t\nbob\t12.5\u00a0SYS\tCafé – “März” 5€\tBob\ncarol\t3SYS\t"a, b; ""c"""\n\n',
    'with sep=': 'sep=|\nto|quantity|memo\nbob|12,5 SYS|Café – “März” 5€\ncarol|3 SYS|"a, b; ""c"""',
    'with padding': 'to , quantity, memo\n bob , 12.5 SYS , "Café – “März” 5€"\ncarol,3 SYS,"a, b; ""c""",,',
  };
  for (const [title, file] of Object.entries(variants)) {
    it(title, async () => expect(await payroll(file)).to.deep.include({ paid: expected, warnings: '' }));
  }

  it('with the usual headings, and the symbol wherever people put it', async () => {
    for (const [file, options] of [
      ['Account,Amount / ann,10 SYS / ben,20.5 SYS'],
      ['Recipient;Value / ann;SYS 10 / ben;sys20,5'],
      ['wallet_address,QTY,Currency / ann,10,SYS / ben,20.5 SYS,sys'],
      ['Payee:,Amount (SYS) / ann,10 / ben,20.5'],
      ['to,quantity,token / ann,10,SYS / ben,20.5,SYS'],
      ['from, to, quantity / vault, ann, 10 / vault, ben, 20.5', { symbol: 'sys' }],
      [',to,quantity / 0,ann,10 SYS / 1,ben,20.5 SYS'],
    ]) {
      const { paid, warnings, orders } = await read(file, options);
      expect([paid, warnings, orders[0].token], file).to.deep.equal([
        ['ann 10 SYS', 'ben 20.5 SYS'],
        '',
        undefined,
      ]);
    }
  });

  it('with a default symbol and memo only for the rows that have none', async () => {
    const { paid } = await read('to,quantity,memo / ann,1 EOS,rent / ben,2.5,', {
      symbol: 'SYS',
      memo: 'May',
    });
    expect(paid).to.deep.equal(['ann 1 EOS rent', 'ben 2.5 SYS May']);
  });

  it("with the caller's permission, where the from column only repeats the account", async () => {
    const file = 'from,to,quantity / Vault,ann,1 SYS / ,ben,2 SYS / vault@owner,cat,4 SYS / fund,dan,8 SYS';
    const { orders, notes } = await read(file, { from: 'vault@spend' });
    expect(orders.map(({ signer }) => signer)).to.deep.equal([
      'vault@spend',
      'vault@spend',
      'vault@owner',
      'fund',
    ]);
    expect(notes).to.include('Rows 4 and 5').and.include('vault@owner and fund');
  });
});

describe('a payroll drops nothing silently', () => {
  it('and names the payments above its header', async () => {
    for (const [file, rows, options] of [
      ['ann,10 SYS / ben,20 SYS / to,quantity / cat,30 SYS', 'rows 1 and 2'],
      ['Payroll / ann,10 eos / to,quantity / cat,30 SYS', 'row 2'],
      ['ann,SYS 10 / to,quantity', 'row 1'],
      ['ann,10,SYS / to,quantity,symbol / cat,30,SYS', 'row 1'],
      ['ann,10 / to,quantity / cat,30', 'row 1', { symbol: 'SYS' }],
      ['ann,10 / ben,2E+1 SYS / to,quantity / cat,30 SYS', 'rows 1 and 2'],
      ['ann,10 / to,quantity / cat,30 SYS', 'row 1', { symbol: 'SYS' }],
    ]) {
      expect((await read(file, options)).refusal, file).to.include(`${rows} above it`);
    }
  });

  it('and quotes a title that it ignores', async () => {
    const { paid, notes } = await read('Payroll,March 2027 / Year,2027 / to,quantity / cat,30 SYS');
    expect(paid).to.deep.equal(['cat 30 SYS']);
    expect(notes).to.include('row 1 ("Payroll, March 2027") and row 2 ("Year, 2027")');
  });

  it('and refuses a column that may contain the real account or token', async () => {
    for (const [file, cause] of [
      ['Recipient,EOS Account,Amount / Ann,annsmith1234,10', 'could each be the column "to"'],
      ['Payee,Username,Amount / Ann,annsmith1234,10', '"Payee" or in "Username"'],
      ['Account Name,Account Number,Amount / Ann,annsmith1234,10', '"Account Name" or in "Account Number"'],
      ['Account,Amount,Kind / ann,10,SYS / ben,20,EOS', '"Kind" seems to give each row\'s token'],
      ['to,quantity,memo / ann,20,5000 SYS', 'splits the amount'],
      ['to,quantity,memo / ann,1 250,50 SYS', 'splits the amount'],
    ]) {
      expect((await read(file, { symbol: 'SYS' })).refusal, file).to.include(cause);
    }
    const file = 'Recipient,Email address,Amount,Asset / ann,a@b,10,SYS / ben,c@d,20,EOS';
    expect((await read(file, { symbol: 'SYS' })).paid).to.deep.equal(['ann 10 SYS', 'ben 20 EOS']);
  });

  it('and warns that it ignores synonyms of memo and from when the headings are to and quantity', async () => {
    const { paid, orders, warnings } = await read('to,quantity,reference,sender / ann,1 SYS,private,fund');
    expect([paid, orders[0].from]).to.deep.equal([['ann 1 SYS'], 'vault']);
    expect(warnings).to.include('"reference" is ignored').and.include('"sender" is ignored');
  });

  it('and refuses a filled column without a heading', async () => {
    for (const file of [
      'to,,quantity / ben,104729,10 SYS',
      ',to,quantity / 104729,ben,10 SYS',
      'to,quantity, / ben,10 SYS,104729',
    ]) {
      expect((await read(file)).refusal, file).to.match(
        /Row 2: "104729" is in column \d, which has no heading/,
      );
    }
  });

  it('and names the columns that it ignores, or sends as memos', async () => {
    const privately = await read('to,quantity,Notes / ann,1 SYS,on probation');
    expect([privately.paid, privately.notes]).to.deep.equal([
      ['ann 1 SYS'],
      'These columns are ignored: "Notes". To send a column as the memo, rename it to "memo".',
    ]);
    const tagged = await read('Account,Amount,Deposit tag / ann,1 SYS,104729');
    expect(tagged.paid).to.deep.equal(['ann 1 SYS 104729']);
    expect(tagged.notes).to.include('"Deposit tag" is sent');
    const twice = await read('to,quantity,amount / ann,1 SYS,5');
    expect([twice.paid, twice.warnings.includes('"amount" is ignored')]).to.deep.equal([['ann 1 SYS'], true]);
  });

  it('and warns of rows that a stray quote has pulled into one cell', async () => {
    const rows = 'ann,10 SYS,"27 inch screen / ben,5 SYS,March / cat,6 SYS,stand 12"';
    expect((await read(`to,quantity,memo / ${rows}`)).warnings).to.include(
      'The memo in row 2 spans several lines',
    );
    expect((await read(`to,quantity,item / ${rows}`)).warnings).to.include(
      'A cell in row 2 spans several lines',
    );
  });

  it('and notices an amount that a comma has split', async () => {
    const split = (row) => read(`to,quantity,memo / ${row}`, { symbol: 'SYS' });
    expect((await split('ann,1,250.00')).warnings).to.include('If "1,250.00" is one amount');
    expect((await split('ann,SYS 20,50')).warnings).to.include('"SYS 20,50"');
    expect((await split('ann,20,50 SYS')).refusal).to.include('splits the amount');
    expect(await split('ann,20,104729')).to.deep.include({ paid: ['ann 20 SYS 104729'], warnings: '' });
  });
});

describe('a payroll is refused', () => {
  it("for a spreadsheet's error value in a memo, in any language", async () => {
    const withMemo = (memo) => payroll(`to;quantity;memo\nann;1 SYS;${memo}`);
    for (const memo of [
      '#N/A',
      '#REF!',
      '#DIV/0!',
      '#NAME?',
      '#NV',
      '#¿NOMBRE?',
      '#Н/Д',
      '#ССЫЛКА!',
      'Err:502',
      '#####',
    ]) {
      expect((await withMemo(memo)).refusal, memo).to.include('error value');
    }
    for (const memo of ['#1042', '#INV-7', '#thanks!', 'N/A']) {
      expect((await withMemo(memo)).paid).to.deep.equal([`ann 1 SYS ${memo}`]);
    }
  });

  it('with every bad row named at once', async () => {
    const rows = [
      [',7 SYS', 'recipient is missing'],
      ['bob,1 SYS,a,b', 'no heading'],
      ['bob,1 SYS,1.23457E+12', 'exponent'],
      [`bob,1 SYS,${'é'.repeat(129)}`, 'too long'],
      ['vault,1 SYS', 'pay itself'],
      ['b0b,1 SYS', 'not a valid name'],
      ['bob,1 SYS,"a', 'quotes'],
    ];
    const { refusal } = await payroll(`Title\nto,quantity,memo\n\n${rows.map(([row]) => row).join('\n')}`);
    expect(refusal.split('\n')).to.have.length(rows.length);
    refusal.split('\n').forEach((text, i) =>
      expect(text)
        .to.include(`Row ${i + 4}: `)
        .and.include(rows[i][1]),
    );
  });

  it('with its headings listed, if they are not understood', async () => {
    const { refusal } = await read('Lohn März / Name;Amount;Zweck / ann;1,5 SYS;x');
    expect(refusal).to.include('Row 2 has "Name", "Amount" and "Zweck"').and.include('accounts to "to"');
    expect(refusal).to.not.include('to "quantity"');
    expect((await read('Wer;Wieviel / ann;1,5 SYS')).refusal).to.include('"Wer" and "Wieviel"');
  });

  it('as a whole, with the cause', async () => {
    for (const [file, cause, options] of [
      ['', 'empty'],
      ['bob,1 SYS', 'no header'],
      ['to,quantity', 'no payment'],
      ['to,quantity,To\na,1 SYS,b', 'more than once'],
      ['Recipient,Account,Amount\nAnn,ann123,1 SYS', '"Recipient" and "Account" could each be'],
      ['Account,Quantity,Amount\nann,2,10', 'could each be', { symbol: 'SYS' }],
      ['to,quantity,memos\na,1 SYS,b', 'would be ignored'],
      ['to,quantity\na,1', '--symbol'],
      ['to,quantity,symbol\na,1 SYS,EOS', 'symbols SYS and EOS'],
      ['to,Amount (USD)\na,1', 'in USD', { symbol: 'SYS' }],
      ['to,quantity\na,1', '1 to 7 letters', { symbol: '4,SYS' }],
      ['to,quantity\na,1 SYS', 'point or comma', { decimal: 'dot' }],
      [Buffer.from([208, 207, 17, 224]), 'old .xls'],
      [`to,quantity\n${'bob,1 SYS\n'.repeat(10_001)}`, 'Split the file'],
      [Buffer.alloc(9 << 20, 'a'), '8 MiB'],
    ]) {
      expect((await payroll(file, options)).refusal).to.include(cause);
    }
  });
});
