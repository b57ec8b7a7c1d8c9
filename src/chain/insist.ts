// One address can be a balancer before several nodes, of which one lags. An answer that looks like its is asked for again.
import { RefusedError } from '../antelope/errors.js';
import { sleep } from './pace.js';

const PAUSES_MS = [25, 100, 200, 400];

/** The first answer that is not in doubt, or else the last. */
export async function insist<T>(ask: () => Promise<T>, isInDoubt: (answer: T) => boolean): Promise<T> {
  let answer = await ask();
  for (const pause of PAUSES_MS) {
    if (!isInDoubt(answer)) break;
    await sleep(pause);
    answer = await ask();
  }
  return answer;
}

/** For rows that should be there. */
export const insistOnRows = <Row>(read: () => Promise<Row[]>): Promise<Row[]> =>
  insist(read, (rows) => rows.length === 0);

/** Makes a refusal a value, so that it can be doubted. */
export function caught(error: unknown): RefusedError {
  if (error instanceof RefusedError) return error;
  throw error;
}
