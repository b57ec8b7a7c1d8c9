// One address can be a load balancer for several nodes, and one of them may lag. So a suspect answer is requested again.
import { RefusedError } from '../antelope/errors.js';
import { sleep } from './pace.js';

const PAUSES_MS = [25, 100, 200, 400];

/** Returns the first answer that is not suspect, or the last answer if all are. */
export async function retryWhile<T>(ask: () => Promise<T>, isSuspect: (answer: T) => boolean): Promise<T> {
  let answer = await ask();
  for (const pause of PAUSES_MS) {
    if (!isSuspect(answer)) break;
    await sleep(pause);
    answer = await ask();
  }
  return answer;
}

/** Reads rows that are expected to exist, and retries while there are none. */
export const retryWhileEmpty = <Row>(read: () => Promise<Row[]>): Promise<Row[]> =>
  retryWhile(read, (rows) => rows.length === 0);

/** For use in `catch`: returns a refusal as a value, and rethrows any other error. */
export function refusalOrThrow(error: unknown): RefusedError {
  if (error instanceof RefusedError) return error;
  throw error;
}
