// Reads a payroll file into payments, or into an error for each bad row. It does not use the chain.
import { badInput, InputError } from '../../antelope/errors.js';
import { parseLevel } from '../../antelope/names.js';
import { capitalized, excerpt, listed } from '../../antelope/text.js';
import type { Wording } from '../../msig/wording.js';
import { checkFileSize } from '../encoding.js';
import { inField } from '../kinds/payments.js';
import type { ParsedOrder } from '../kinds/payments.js';
import { note } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { DECIMAL_MARKS } from '../quantity.js';
import { cellWarnings, counterColumns, layoutFault, requireNoSymbolColumn, splitAmount } from './cells.js';
import { readCsv } from './csv.js';
import { findHeader } from './header.js';
import type { Header } from './header.js';
import { NumberFormat } from './number-format.js';
import type { TypedQuantity } from './number-format.js';
import { RowReader } from './row.js';
import type { PayrollRequest } from './row.js';
import { isFilled, MAX_PAYMENTS, rowWords } from './sheet.js';
import type { Row, Sheet } from './sheet.js';
import { judgeTotals } from './totals.js';
import { readWorkbook } from './workbook.js';

export interface Payroll {
  /** The rows that are meant to be paid. */
  rows: { number: number; order: ParsedOrder | InputError }[];
  messages: DraftMessage[];
  /** The `messages` that say how an ambiguous number was read. They can explain why a row is refused. */
  formatMessages: DraftMessage[];
}

/** The most payments that have been tested as one proposal, on Spring. */
export const MAX_TESTED_PAYMENTS = 500;

export function tooManyPayments(rows: string, most: number): InputError {
  return badInput('too_large', `One transaction is too small for ${rows}.`, [
    `Split the file into parts of at most ${most.toLocaleString('en')} payments, each with the header, and propose each part.`,
  ]);
}

export function asInputError(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

function attempt<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    return asInputError(error);
  }
}

async function openSheet(file: Uint8Array | string): Promise<Sheet> {
  checkFileSize(file);
  const start = typeof file === 'string' ? '' : file.subarray(0, 4).join();
  if (start === '80,75,3,4') return readWorkbook(file as Uint8Array);
  if (start === '208,207,17,224') {
    throw badInput('invalid_file', 'The file is an old .xls workbook, or a workbook with a password.', [
      'Save the file as .xlsx without a password, or as CSV.',
    ]);
  }
  return readCsv(file);
}

class PayrollReader {
  private readonly header: Header;
  private readonly body: Row[];
  private readonly rows: RowReader;

  constructor(
    private readonly sheet: Sheet,
    private readonly request: PayrollRequest,
    private readonly wording: Wording,
  ) {
    this.header = findHeader(sheet.rows);
    this.body = sheet.rows.filter(({ number }) => number > this.header.row.number);
    this.rows = new RowReader(sheet, this.header, request, wording);
  }

  read(): Payroll {
    const { sheet, header, body, request, wording } = this;
    if (body.length > MAX_PAYMENTS) throw tooManyPayments('more than 10,000 payments', MAX_TESTED_PAYMENTS);
    const quantities = this.quantities();
    const readable = quantities.flatMap((each) => (each instanceof InputError ? [] : each));
    const titleNotes = this.titleNotes(new Set(readable.map(({ symbol }) => symbol)));
    if (this.rows.symbol) requireNoSymbolColumn(body, header, this.rows.symbol);
    if (body.length === 0) throw badInput('invalid_file', 'The file has a header row but no payments.');

    const isExact = (i: number) => this.rows.cell(body[i] as Row, 'quantity').type === 'number';
    const typed = quantities.flatMap((each, i) => (each instanceof InputError || isExact(i) ? [] : each));
    const format = new NumberFormat(typed, request.decimal, sheet.separator === ',', wording);
    const entries = body.map((row, i) =>
      attempt(() => {
        const quantity = quantities[i] as (typeof quantities)[number];
        if (quantity instanceof InputError) throw quantity;
        const { written, symbol } = quantity;
        const amount =
          isExact(i) && written.point
            ? { ...written.point, symbol }
            : inField('quantity', this.rows.text(row, 'quantity'), () => format.amountOf(quantity));
        return {
          number: row.number,
          label: this.rows.text(row, 'to'),
          memo: this.rows.text(row, 'memo'),
          remark: this.rows.remarkIn(row),
          amount,
          fault: quantity.fault,
        };
      }),
    );
    const known = entries.flatMap((entry) => (entry instanceof InputError ? [] : entry));
    const verdicts = new Map(judgeTotals(known).map((verdict, i) => [known[i]?.number, verdict]));

    // A total cannot be checked while an amount is unreadable, and the file is refused for that amount anyway.
    const isSkipped = ({ number }: Row) => {
      const { isTotal, fault } = verdicts.get(number) ?? {};
      return isTotal || (fault !== undefined && known.length < body.length);
    };
    const paid = body.filter((row) => !isSkipped(row));
    const counters = counterColumns(paid, header);
    const rows = body.flatMap((row, i) => {
      if (isSkipped(row)) return [];
      const order = attempt(() => {
        const entry = entries[i] as (typeof entries)[number];
        const fault = verdicts.get(row.number)?.fault ?? layoutFault(row, header, sheet, counters);
        if (fault) throw badInput('invalid_file', fault);
        if (entry instanceof InputError) throw entry;
        if (entry.fault) throw entry.fault;
        return this.rows.orderIn(row, entry.amount);
      });
      return { number: row.number, order };
    });
    const messages = [
      ...[...verdicts.values()].flatMap(({ message }) => message ?? []),
      ...format.messages,
      ...cellWarnings(body, header, sheet),
      ...this.payerNotes(rows),
      ...titleNotes,
      ...header.messages,
      ...(counters.length > 0 ? [note('The first column only numbers the rows, so it is ignored.')] : []),
      ...sheet.messages,
    ];
    return { rows, messages, formatMessages: format.messages };
  }

  /**
   * A totals row often has no symbol. If the file uses only one symbol, such a row gets that symbol so that the total
   * can be checked. The row also gets a fault, so that it is refused if it turns out to be a payment.
   */
  private quantities(): ((TypedQuantity & { fault?: InputError }) | InputError)[] {
    const read = this.body.map((row) => attempt(() => this.rows.quantityIn(row)));
    const [only, ...others] = new Set(
      read.flatMap((each) => (each instanceof InputError ? [] : (each.symbol ?? []))),
    );
    return read.map((each, i) => {
      if (each instanceof InputError) return each;
      if (each.symbol) return { ...each, symbol: each.symbol };
      const row = this.body[i] as Row;
      const joined = splitAmount(row, this.header, this.sheet);
      const remedy = joined
        ? `If the amount is ${excerpt(joined)}, put quotes around it. Otherwise write the symbol after the number`
        : 'Write the symbol after the number';
      const fault = badInput(
        'invalid_value',
        `quantity ${excerpt(this.rows.text(row, 'quantity'))}: the amount has no token symbol. ${remedy}, add a column "symbol", or use ${this.wording.symbol}.`,
      );
      return only && others.length === 0 ? { ...each, symbol: only, fault } : fault;
    });
  }

  /** Refuses payments above the header, where sorting can put them. Any other rows there are treated as a title. */
  private titleNotes(symbols: ReadonlySet<string>): DraftMessage[] {
    const above = this.sheet.rows.filter(({ number }) => number < this.header.row.number);
    const payments = above.filter((row) => {
      if (/^[a-z1-5.]{1,12}$/.test(this.rows.text(row, 'to')) && /\d/.test(this.rows.text(row, 'quantity'))) {
        return true;
      }
      const quantity = attempt(() => this.rows.quantityIn(row));
      if (quantity instanceof InputError || !quantity.symbol) return false;
      // A title such as "March 2027" has the form of an amount.
      return symbols.has(quantity.symbol) || !/^[A-Za-z]*[a-z] ?\d/.test(this.rows.text(row, 'quantity'));
    });
    if (payments.length > 0) {
      throw badInput(
        'invalid_file',
        `The header is in row ${this.header.row.number}, and ${rowWords(payments)} above it ${payments.length > 1 ? 'look like payments' : 'looks like a payment'}.`,
        [
          'Sorting may have moved the header. Move the header back to the top, or delete the rows above it if they should not be paid.',
        ],
      );
    }
    const shown = above.map((row) => {
      const text = row.cells
        .filter(isFilled)
        .map((cell) => cell.text)
        .join(', ');
      return `row ${row.number} (${excerpt(text)})`;
    });
    return above.length > 0
      ? [note(`The text above the header is treated as a title and ignored: ${listed(shown)}.`)]
      : [];
  }

  private payerNotes(rows: Payroll['rows']): DraftMessage[] {
    const given = parseLevel(this.request.from);
    const others = rows.filter(
      ({ order }) => !(order instanceof InputError) && parseLevel(order.signer) !== given,
    );
    if (others.length === 0) return [];
    const payers = [...new Set(others.map(({ order }) => (order as ParsedOrder).signer))];
    return [
      note(
        `${capitalized(rowWords(others))} will be paid by ${listed(payers)}, as the "from" column says, instead of by ${this.request.from}.`,
      ),
    ];
  }
}

export async function readPayroll(request: PayrollRequest, wording: Wording): Promise<Payroll> {
  if (request.decimal !== undefined && !Object.hasOwn(DECIMAL_MARKS, request.decimal)) {
    throw badInput(
      'invalid_value',
      `The decimal mark must be point or comma, not ${excerpt(request.decimal)}.`,
    );
  }
  return new PayrollReader(await openSheet(request.file), request, wording).read();
}
