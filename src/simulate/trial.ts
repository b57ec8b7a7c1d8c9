import type { Action } from '@wharfkit/antelope';
import { NodeError } from '../antelope/errors.js';
import type { RefusedError } from '../antelope/errors.js';
import { schedulers } from '../chain/deferral.js';
import { caught } from '../chain/insist.js';
import type { Trace, TracedAction } from '../chain/trace.js';
import { rehearse } from '../chain/transaction.js';
import type { ChainView } from '../chain/view.js';

/** What came of a dry run, whatever that was. */
export interface Trial {
  outcome: Trace | RefusedError | NodeError;
  /** Present if it got to its end. */
  trace?: TracedAction[];
  /** The called contracts whose exec only schedules a transaction, which the trace then lacks. */
  deferring: string[];
}

export async function tryOut(view: ChainView, actions: readonly Action[]): Promise<Trial> {
  const outcome = await rehearse(view, actions).catch((error: unknown) =>
    error instanceof NodeError ? error : caught(error),
  );
  const trace = 'receipt' in outcome ? outcome : undefined;
  return { outcome, trace: trace?.actions, deferring: await schedulers(view, actions, trace) };
}
