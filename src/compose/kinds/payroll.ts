import { splitLevel } from '../../antelope/authority/permissions.js';
import { badInput, InputError } from '../../antelope/errors.js';
import { parseLevel } from '../../antelope/names.js';
import { count, excerpt, listed } from '../../antelope/text.js';
import type { ChainView } from '../../chain/view.js';
import type { Notation } from '../quantity.js';
import { readSheet } from '../spreadsheet.js';
import type { Row, Sheet } from '../spreadsheet.js';
import { existing } from '../../chain/directory.js';
import type { Drafted } from './common.js';
import { paymentNotes, paymentOf, readOrder } from './payments.js';
import type { Paid, ReadOrder } from './payments.js';

export interface PayrollRequest {
  from: string;
  /** The contents of a CSV file. */
  file: Uint8Array | string;
  token?: string;
}

const MAX_ROWS = 10_000;
// What `propose` adds to the actions: a header, the requested levels, a description and a signature.
const PROPOSAL_OVERHEAD = 22_000;
// Of a transfer, without its memo.
const TRANSFER_SIZE = 69;
/** This many have been seen to run as one proposal, on Spring. */
const TRIED = 500;
const TOTAL = /^(grand |sub-?)?(totals?|sum|summe|gesamt(summe)?)\W*$/i;

function tooMany(rows: string, most: number): InputError {
  return badInput('too_large', `One transaction cannot hold ${rows}.`, [
    `Split the file into parts of at most ${most.toLocaleString('en')} payments, each with the header, and propose each part.`,
  ]);
}

function orderIn({ cells, fault }: Row, defaults: PayrollRequest, notation: Notation): ReadOrder {
  const { to = '', quantity = '', memo = '', from, token } = cells;
  if (fault) throw badInput('invalid_file', `${fault}.`);
  if (to === '' || TOTAL.test(to) || /^=/.test(quantity)) {
    throw badInput(
      'invalid_file',
      `to ${excerpt(to)}, quantity ${excerpt(quantity)}: it looks like a total, or lacks its recipient. Delete a total row.`,
    );
  }
  if (/^\d([.,]\d+)?E\+\d+$/i.test(memo)) {
    throw badInput(
      'invalid_value',
      `memo ${excerpt(memo)}: a spreadsheet has rounded it to an exponent. Format that column as text.`,
    );
  }
  return readOrder(
    { from: from || defaults.from, to, quantity, memo, token: token || defaults.token },
    notation,
  );
}

function notationOf({ separator, rows }: Sheet): Notation {
  const has = (pattern: RegExp) => rows.some(({ cells }) => pattern.test(cells.quantity ?? ''));
  const showsPoint = has(/\.(\d{1,2}|\d{4,})(?![\d.,])|^0\.\d/) && !has(/,\d+(?![\d.,])/);
  return { allowsComma: separator !== ',', trustsPoint: separator === ',' || showsPoint };
}

function orFault(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

/** Each row's order, or what is wrong with it. It needs no chain. */
export function readPayroll(request: PayrollRequest): {
  rows: { number: number; order: ReadOrder | InputError }[];
  notes: string[];
} {
  const sheet = readSheet(request.file, ['to', 'quantity'], ['memo', 'from', 'token'], MAX_ROWS);
  if (sheet.rows.length === 0) throw badInput('invalid_file', 'The file has a header, and no payment.');
  if (sheet.rows.length > MAX_ROWS) throw tooMany('more than 10,000 payments', TRIED);
  // A memo that is dropped can lose a deposit.
  const near = sheet.others.find((name) => /memo|token|contract|^from/.test(name));
  if (near) {
    throw badInput('invalid_file', `The column ${excerpt(near)} would be left out.`, [
      'Name it memo, from or token, or something unlike those.',
    ]);
  }
  const notation = notationOf(sheet);
  const rows = sheet.rows.map((row) => {
    try {
      return { number: row.number, order: orderIn(row, request, notation) };
    } catch (error) {
      return { number: row.number, order: orFault(error) };
    }
  });
  const ignored =
    sheet.others.length > 0 ? [`Columns that are left out: ${listed(sheet.others.map(excerpt))}.`] : [];
  return { rows, notes: [...sheet.notes, ...ignored] };
}

export async function draftPayroll(view: ChainView, request: PayrollRequest): Promise<Drafted> {
  const payer = splitLevel(parseLevel(request.from)).actor;
  const { rows, notes } = readPayroll(request);
  const [{ maxTransactionSize }] = await Promise.all([view.limits(), existing(view, payer)]);
  const sizes = rows.map(
    ({ order }) => TRANSFER_SIZE + ('memo' in order ? new TextEncoder().encode(order.memo).length : 0),
  );
  const room = maxTransactionSize - PROPOSAL_OVERHEAD;
  if (sizes.reduce((sum, size) => sum + size) > room) {
    throw tooMany(
      `these ${count(rows.length, 'payment')}`,
      Math.min(TRIED, Math.floor(room / Math.max(...sizes))),
    );
  }

  const results = await Promise.all(
    rows.map(({ order }) => (order instanceof InputError ? order : paymentOf(view, order).catch(orFault))),
  );
  const faults = results.flatMap((result, i) =>
    result instanceof InputError ? `Row ${rows[i]?.number}: ${result.message}` : [],
  );
  if (faults.length > 0) {
    throw badInput(
      'invalid_file',
      `The payroll has ${count(faults.length, 'row')} that cannot be paid.`,
      faults,
    );
  }
  const payments = results as Paid[];
  if (payments.length > TRIED) {
    notes.push(
      `Warning: more than ${TRIED} payments may exceed the CPU that one transaction gets. If the dry run says so, split the file into parts of ${TRIED}.`,
    );
  }
  return {
    actions: payments.map(({ action }) => action),
    notes: [...(await paymentNotes(view, payments)), ...notes],
  };
}
