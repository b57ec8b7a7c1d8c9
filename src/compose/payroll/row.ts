// Reads the fields of one row of a payroll, with the caller's defaults for what the row leaves out.
import { splitLevel } from '../../antelope/authority/permissions.js';
import { at, badInput } from '../../antelope/errors.js';
import { parseLevel } from '../../antelope/names.js';
import { excerpt, listed } from '../../antelope/text.js';
import type { Wording } from '../../msig/wording.js';
import { inField, parseOrder } from '../kinds/payments.js';
import type { ParsedOrder } from '../kinds/payments.js';
import { parseQuantity, parseSymbol } from '../quantity.js';
import type { DecimalMark } from '../quantity.js';
import { memoFault, splitAmount } from './cells.js';
import type { Field, Header } from './header.js';
import type { TypedQuantity } from './number-format.js';
import { UNCALCULATED, UNCALCULATED_FAULT } from './sheet.js';
import type { Cell, Row, Sheet } from './sheet.js';
import { unitIn } from './workbook-styles.js';

export interface PayrollRequest {
  /** The payer of the rows that name none, as `account` or `account@permission`. */
  from: string;
  /** The contents of a CSV file, or of an .xlsx workbook. */
  file: Uint8Array | string;
  /** The token's contract, for the rows that name none. */
  token?: string;
  /** The token's symbol, for the rows that have only a number. */
  symbol?: string;
  /** The memo for the rows that have none. */
  memo?: string;
  /** The decimal mark. By default it is worked out from the numbers in the file. */
  decimal?: DecimalMark;
}

const SYMBOL = /^[A-Z]{1,7}$/;

export class RowReader {
  /** The symbol for a row that names none. */
  readonly symbol: string | undefined;

  constructor(
    private readonly sheet: Sheet,
    private readonly header: Header,
    private readonly request: PayrollRequest,
    wording: Wording,
  ) {
    const { symbol: given } = request;
    this.symbol = given === undefined ? undefined : inField(wording.symbol, given, () => parseSymbol(given));
    if (this.symbol && this.header.symbol && this.symbol !== this.header.symbol) {
      throw badInput(
        'invalid_file',
        `The header says that the amounts are in ${this.header.symbol}, but ${wording.symbol} is ${this.symbol}.`,
      );
    }
  }

  cell({ cells }: Row, field: Field): Cell {
    return cells[this.header.columns[field] ?? -1] ?? { text: '' };
  }

  text(row: Row, field: Field): string {
    return this.cell(row, field).text;
  }

  /** The first text in an ignored column. */
  remarkIn({ cells }: Row): string {
    const used = Object.values(this.header.columns);
    return cells.find(({ text }, i) => !used.includes(i) && /\p{L}/u.test(text))?.text ?? '';
  }

  /** If the amount has no symbol, a `token` cell in capitals is the symbol rather than the contract. */
  private tokenIsSymbol(row: Row): boolean {
    return (
      SYMBOL.test(this.text(row, 'token')) &&
      !/[A-Za-z]/.test(this.text(row, 'quantity') + this.text(row, 'symbol'))
    );
  }

  /** The number, and the symbol if the row or the header names one. */
  quantityIn(row: Row): Omit<TypedQuantity, 'symbol'> & { symbol?: string } {
    const { text, type, format } = this.cell(row, 'quantity');
    const inColumn = this.text(row, this.tokenIsSymbol(row) ? 'token' : 'symbol');
    const beside = inColumn ? inField('symbol', inColumn, () => parseSymbol(inColumn)) : undefined;
    if (text === '') {
      throw badInput('invalid_value', 'the amount is missing. If this row is not a payment, delete it.');
    }
    return inField('quantity', text, () => {
      if (text === UNCALCULATED) throw badInput('invalid_value', UNCALCULATED_FAULT);
      if (type === 'date') {
        throw badInput(
          'invalid_value',
          'the spreadsheet has turned the amount into a date. Format the cell as a number, and type the amount again.',
        );
      }
      if (text.startsWith('=')) {
        throw badInput(
          'invalid_value',
          'the amount is a formula. Replace the formula with its result, or delete the row if it is a total.',
        );
      }
      const written = parseQuantity(text);
      const unit = type === 'number' && format ? unitIn(format) : '';
      if (unit && !/^[A-Za-z]{1,7}$/.test(unit)) {
        throw badInput(
          'invalid_value',
          `the sheet shows the amount with ${excerpt(unit)}, which is not a token's symbol. If this is an amount of tokens, format the cell as a plain number.`,
        );
      }
      const symbols = [
        ...new Set(
          [written.symbol, unit.toUpperCase(), beside, this.header.symbol].flatMap((each) => each || []),
        ),
      ];
      if (symbols.length > 1) {
        throw badInput(
          'invalid_value',
          `the file gives this amount the symbols ${listed(symbols)}. Keep only the right symbol.`,
        );
      }
      return { number: row.number, written, symbol: symbols[0] ?? this.symbol };
    });
  }

  /** A `from` column that only repeats the paying account keeps the permission that the caller chose. */
  private signerOf(row: Row): string {
    const [text, given] = [this.text(row, 'from'), this.request.from];
    const actorOf = (level: string) => splitLevel(at('from', () => parseLevel(level))).actor;
    return text === '' || (!text.includes('@') && actorOf(text) === actorOf(given)) ? given : text;
  }

  orderIn(row: Row, amount: ParsedOrder['amount']): ParsedOrder {
    const { request, sheet } = this;
    const memo = this.cell(row, 'memo');
    const fault = memoFault(memo);
    if (fault) throw badInput('invalid_value', `memo ${excerpt(memo.text)}: ${fault}`);
    const joined = splitAmount(row, this.header, sheet);
    if (joined?.toUpperCase().endsWith(amount.symbol)) {
      throw badInput(
        'invalid_value',
        `the comma in ${excerpt(joined)} splits the amount into two cells. Put quotes around the amount.`,
      );
    }
    const token = this.tokenIsSymbol(row) ? '' : this.text(row, 'token');
    return parseOrder(
      {
        from: this.signerOf(row),
        to: this.text(row, 'to'),
        quantity: this.text(row, 'quantity'),
        memo: memo.text || (request.memo ?? ''),
        token: token || request.token,
      },
      amount,
    );
  }
}
