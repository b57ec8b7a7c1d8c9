import { expect } from 'chai';
import { formatAmount } from '../../src/antelope/tokens.js';
import { readPayroll } from '../../src/compose/kinds/payroll.js';
import { errorText } from '../support/client.js';

/** Each row as `to quantity memo`, or as its fault. */
const read = (file) =>
  readPayroll({ from: 'vault', file }).rows.map(({ number, order }) =>
    order instanceof Error
      ? `${number}: ${order.message}`
      : `${order.to} ${formatAmount(order.amount)} ${order.memo}`,
  );
const quantity = (text, separator = ';') => read(`to${separator}quantity\nbob${separator}"${text}"`)[0];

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
    it(title, () => expect(read(file)).to.deep.equal(expected));
  }

  it('with separators of thousands, where they leave no doubt', () => {
    for (const text of ['1,250.50', '1.250,50', '1 250,50', "1'250.50", '1250,50']) {
      expect(quantity(`${text} SYS`), text).to.equal('bob 1250.50 SYS ');
    }
    expect(quantity('1,250,000 SYS', ',')).to.equal('bob 1250000 SYS ');
    expect(quantity('1.250 SYS', ',')).to.equal('bob 1.250 SYS ');
    expect(read('to;quantity\nbob;1.250 SYS\nbob;2.5 SYS')[0]).to.equal('bob 1.250 SYS ');
  });

  it('with each doubtful row refused, by its number and its value', () => {
    for (const [text, cause, separator] of [
      ['1,250 SYS', 'ambiguous'],
      ['1,250 SYS', 'ambiguous', ','],
      ['1.250 SYS', 'ambiguous'],
      ['12,5 SYS', 'decimal comma', ','],
      ['1.5E+3 SYS', 'exponent'],
      ['1e3', 'exponent'],
      ['-1 SYS', 'negative'],
      ['(1) SYS', 'negative'],
      ['0.0 SYS', 'zero'],
      ['12.5', 'symbol'],
      ['1.2.3 SYS', 'not a number'],
      ['12 34 SYS', 'not a number'],
    ]) {
      expect(quantity(text, separator)).to.include(`2: quantity "${text}"`).and.include(cause);
    }
    const rows = read(
      `Title\nto,quantity,memo\n\nTotal,5 SYS\n,5 SYS\nbob,1 SYS,a,b\nbob,1 SYS,1.23457E+12\nbob,1 SYS,${'é'.repeat(129)}\nvault,1 SYS\nb0b,1 SYS\nbob,1 SYS,"a`,
    );
    const causes = [
      'a total',
      'a total',
      'no column',
      'exponent',
      'too long',
      'pay itself',
      'not a valid name',
      'quotes',
    ];
    expect(rows.map((text, i) => text.startsWith(`${i + 4}: `) && text.includes(causes[i]))).to.deep.equal(
      causes.map(() => true),
    );
  });

  it('or is refused whole', async () => {
    for (const [file, cause] of [
      ['bob,1 SYS', 'no header'],
      ['to,quantity', 'no payment'],
      ['to,quantity,To\na,1 SYS,b', 'twice'],
      ['to,quantity,memos\na,1 SYS,b', 'left out'],
      [Buffer.from('PK\x03\x04'), 'workbook'],
      [`to,quantity\n${'bob,1 SYS\n'.repeat(10_001)}`, 'Split the file'],
      [Buffer.alloc(9 << 20, 'a'), '8 MiB'],
    ]) {
      expect(await errorText(() => read(file), 'input')).to.include(cause);
    }
  });
});
