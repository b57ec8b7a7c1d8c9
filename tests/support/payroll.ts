import { formatAmount } from '../../src/antelope/tokens.js';
import { commandWording } from '../../src/cli/wording.js';
import { asNotes } from '../../src/compose/messages.js';
import { readPayroll } from '../../src/compose/payroll/read.js';
import { InputError } from '../../src/index.js';

/**
 * Reads a payroll. Each payment is given as `to amount memo`. The faults, notes and warnings are each joined into
 * one text.
 */
export async function payroll(file, options = {}) {
  try {
    const { rows, messages } = await readPayroll({ from: 'vault', file, ...options }, commandWording());
    const orders = rows.map(({ order }) => order).filter((order) => !(order instanceof InputError));
    const faults = rows.flatMap(({ number, order }) =>
      order instanceof InputError ? `Row ${number}: ${order.message}` : [],
    );
    return {
      orders,
      paid:
        faults.length > 0
          ? undefined
          : orders.map(({ to, amount, memo }) => `${to} ${formatAmount(amount)} ${memo}`.trim()),
      refusal: faults.join('\n'),
      notes: asNotes(messages).join('\n'),
      warnings: asNotes(messages.filter(({ severity }) => severity === 'warning')).join('\n'),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: [error.message, ...error.advice].join('\n') };
  }
}

/** Turns each " / " into a line break. */
export const lines = (text) => text.replaceAll(' / ', '\n');
