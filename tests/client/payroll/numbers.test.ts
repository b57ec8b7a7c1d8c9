import { expect } from 'chai';
import fc from 'fast-check';
import { payroll } from '../../support/payroll.js';

const fileOf = (quantities, separator = ';') =>
  [`to${separator}quantity`, ...quantities.map((text) => `bob${separator}"${text}"`)].join('\n');
const read = (numbers, separator?, options?) =>
  payroll(
    fileOf(
      numbers.map((number) => `${number} SYS`),
      separator,
    ),
    options,
  );
const amountsOf = ({ paid }) => paid?.map((text) => Number(text.split(' ')[1]));

describe("a payroll's number format", () => {
  it('is decided by any row that has only one reading', async () => {
    for (const separator of [',', ';', '\t']) {
      for (const [numbers, amounts] of [
        [
          ['1.250', '2.100,50'],
          [1250, 2100.5],
        ],
        [
          ['1.250,50', '2.500', '20,50'],
          [1250.5, 2500, 20.5],
        ],
        [
          ['1,250', '1.000.000'],
          [1.25, 1_000_000],
        ],
        [
          ['1,250', '2.5', '1.250'],
          [1250, 2.5, 1.25],
        ],
        [
          ['1.250', '0.500'],
          [1.25, 0.5],
        ],
        [
          ['1.250', '1,250,000', '12,34,567.5'],
          [1.25, 1_250_000, 1_234_567.5],
        ],
        [
          ['1 250,50', "1'250", '1\u202f000'],
          [1250.5, 1250, 1000],
        ],
      ]) {
        const result = await read(numbers, separator);
        expect([amountsOf(result), result.warnings], String(numbers)).to.deep.equal([amounts, '']);
      }
    }
    expect((await read(['1.250', '2.100,50'])).notes).to.include(
      'read as 1250 SYS and not as 1.25 SYS, because row 3',
    );
  });

  it('is refused, with the rows named, if the rows contradict each other', async () => {
    const { refusal } = await read(['1.250,50', '7', '2.5', '1,000,000'], ',');
    expect(refusal).to.match(/Rows 4 and 5 .* decimal point.*\nRow 2 .* decimal comma/);
  });

  it('is a decimal point, with a warning, if no row of a comma-separated file shows the format', async () => {
    const numbers = ['1.250', '900', '2.000'];
    const unsettled = await read(numbers, ',');
    expect(amountsOf(unsettled)).to.deep.equal([1.25, 900, 2]);
    expect(unsettled.warnings).to.include('1.25 SYS').and.include('1250 SYS').and.include('--decimal comma');
    for (const [decimal, amounts] of [
      ['comma', [1250, 900, 2000]],
      ['point', [1.25, 900, 2]],
    ]) {
      const result = await read(numbers, ',', { decimal });
      expect([amountsOf(result), result.notes]).to.deep.equal([amounts, '']);
    }
  });

  it('is refused for a row that contradicts the decimal option', async () => {
    expect((await read(['1.250', '2.5'], ';', { decimal: 'comma' })).refusal).to.match(
      /^Row 3: .* decimal point/,
    );
  });

  it('comes with advice that, when followed, pays the amount that the advice names', async () => {
    for (const [number, separator] of [
      ['1,000', ','],
      ['1,250', ';'],
      ['1,234', ';'],
      ['1.234', ';'],
      ['10.200', '\t'],
    ]) {
      const { refusal } = await read([number], separator);
      const advice = [...refusal.matchAll(/For ([\d.]+) SYS, write (\S+) SYS or use --decimal (\w+)/g)];
      expect(advice.map(([, amount]) => Number(amount))).to.deep.equal(
        [1, 1000].map((by) => number.replace(/\D/, '') / by),
      );
      for (const [, amount, written, decimal] of advice) {
        expect(amountsOf(await read([written], separator))).to.deep.equal([Number(amount)]);
        expect(amountsOf(await read([number], separator, { decimal }))).to.deep.equal([Number(amount)]);
      }
    }
  });

  it('does not accept anything but a plain amount', async () => {
    for (const [text, cause] of [
      ['1.5E+3 SYS', 'exponent'],
      ['1e3', 'exponent'],
      ['-1 SYS', 'negative'],
      ['SYS -1', 'negative'],
      ['(1) SYS', 'negative'],
      ['1- SYS', 'a number and'],
      ['0.0 SYS', 'zero'],
      ['12.5', '--symbol'],
      ['$12', 'a number and'],
      ['SYS.50', 'a number and'],
      ['SYS 5 EOS', 'a number and'],
      ['1.2.3 SYS', 'not a number'],
      ['1. SYS', 'not a number'],
      ['12 34 SYS', 'not a number'],
      ['1,250 000 SYS', 'not a number'],
      ['=SUM(B2:B9)', 'formula'],
    ]) {
      expect((await payroll(fileOf([text]))).refusal)
        .to.include(`Row 2: quantity "${text}"`)
        .and.include(cause);
    }
  });

  // The formats are ICU's, so they are not our own idea of what people write.
  const locales =
    'en-US de-DE de-AT de-CH fr-FR fr-CH es-ES es-MX pt-BR pt-PT it nl sv pl ru tr id vi ja zh hi en-IN en-ZA ar-EG fa bn';
  const payrolls = fc.record({
    locale: fc.constantFrom(...locales.split(' ')),
    // Whole thousands and three decimals are the amounts that can be read in two ways.
    units: fc.array(
      fc.oneof(
        fc.integer({ min: 1, max: 2e9 }),
        fc.integer({ min: 1, max: 99_999 }).map((n) => n * 1e4),
        fc.integer({ min: 1, max: 99_999 }).map((n) => n * 10),
      ),
      { minLength: 1, maxLength: 5 },
    ),
    minimumFractionDigits: fc.integer({ min: 0, max: 4 }),
    useGrouping: fc.boolean(),
    separator: fc.constantFrom(',', ';', '\t'),
    place: fc.constantFrom('# SYS', 'SYS #', '#'),
    isTold: fc.boolean(),
  });

  it('in any one locale reads back as the same payments, or is refused, or gets a warning', async () => {
    const seen = { same: 0, refused: 0, warned: 0 };
    const property = fc.asyncProperty(
      payrolls,
      async ({ locale, units, separator, place, isTold, ...style }) => {
        const format = new Intl.NumberFormat(locale, { ...style, maximumFractionDigits: 4 });
        const amounts = units.map((each) => each / 1e4);
        const mark = format.format(0.5).includes(',') ? 'comma' : 'point';
        const file = fileOf(
          amounts.map((amount) => place.replace('#', format.format(amount))),
          separator,
        );
        const result = await payroll(file, { symbol: 'SYS', decimal: isTold ? mark : undefined });
        if (isTold && /\d/.test(format.format(1))) expect(result.refusal).to.equal('');
        if (!result.paid) return void seen.refused++;
        // Only one misreading is possible: a comma-separated file may not show whether 1.250 means 1250 or 1.25.
        if (String(amountsOf(result)) !== String(amounts)) {
          expect([separator, mark, isTold]).to.deep.equal([',', 'comma', false]);
          const meant = amounts.find((amount) => amount >= 1000 && format.format(amount).includes('.'));
          expect(result.warnings).to.include(`could also mean ${meant} SYS`);
          return void seen.warned++;
        }
        seen.same++;
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 20_000 });
    for (const times of Object.values(seen)) expect(times, JSON.stringify(seen)).to.be.above(10);
  });
});
