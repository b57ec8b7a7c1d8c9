import { formatAmount } from '../../src/antelope/tokens.js';
import { COMMAND_WORDING } from '../../src/cli/wording.js';
import { asNotes } from '../../src/compose/messages.js';
import { readPayroll } from '../../src/compose/payroll/read.js';
import { InputError } from '../../src/index.js';

/** What a file comes to: each payment as `to amount memo`, all faults as one text, the notes, and the warnings among them. */
export async function payroll(file, options = {}) {
  try {
    const { rows, messages } = await readPayroll({ from: 'vault', file, ...options }, COMMAND_WORDING);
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

/** Lines that are apart by a slash and spaces. */
export const lines = (text) => text.replaceAll(' / ', '\n');
