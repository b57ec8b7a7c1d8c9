import { splitLevel } from '../../antelope/authority/permissions.js';
import { badInput, InputError } from '../../antelope/errors.js';
import { parseLevel } from '../../antelope/names.js';
import { count } from '../../antelope/text.js';
import { asNotes, warning } from '../messages.js';
import { MAX_TESTED_PAYMENTS, asInputError, readPayroll, tooManyPayments } from '../payroll/read.js';
import type { PayrollRequest } from '../payroll/row.js';
import type { DraftResult, DraftContext } from './common.js';
import { paymentMessages, paymentOf } from './payments.js';
import type { DraftedPayment } from './payments.js';

// The bytes that `propose` adds to the actions: a header, the requested approvals, a description and a signature.
const PROPOSAL_OVERHEAD = 22_000;
// The bytes of one transfer, without its memo.
const TRANSFER_SIZE = 69;

export async function draftPayroll(context: DraftContext, request: PayrollRequest): Promise<DraftResult> {
  const { view, earlier, wording } = context;
  const payer = splitLevel(parseLevel(request.from)).actor;
  const { rows, messages, formatMessages } = await readPayroll(request, wording);
  const [{ maxTransactionSize }] = await Promise.all([view.limits(), earlier.authorizer(payer)]);
  const sizes = rows.map(
    ({ order }) => TRANSFER_SIZE + ('memo' in order ? new TextEncoder().encode(order.memo).length : 0),
  );
  const room = maxTransactionSize - PROPOSAL_OVERHEAD;
  if (sizes.reduce((sum, size) => sum + size, 0) > room) {
    throw tooManyPayments(
      `these ${count(rows.length, 'payment')}`,
      Math.min(MAX_TESTED_PAYMENTS, Math.floor(room / Math.max(...sizes))),
    );
  }

  const results = await Promise.all(
    rows.map(({ order }) =>
      order instanceof InputError ? order : paymentOf(context, order).catch(asInputError),
    ),
  );
  const faults = results.flatMap((result, i) =>
    result instanceof InputError ? `Row ${rows[i]?.number}: ${result.message}` : [],
  );
  if (faults.length > 0) {
    throw badInput('invalid_file', `The payroll has ${count(faults.length, 'row')} that cannot be paid.`, [
      ...faults,
      ...asNotes(formatMessages),
    ]);
  }
  const payments = results as DraftedPayment[];
  if (payments.length > MAX_TESTED_PAYMENTS) {
    messages.push(
      warning(
        `More than ${MAX_TESTED_PAYMENTS} payments may need more CPU time than one transaction is allowed. If the dry run fails for that reason, split the file into parts of ${MAX_TESTED_PAYMENTS} payments.`,
      ),
    );
  }
  return {
    actions: payments.map(({ action }) => action),
    messages: [...(await paymentMessages(context, payments)), ...messages],
  };
}
