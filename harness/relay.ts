// Imitates the network in front of a public node: latency, a rate limit, blocked endpoints and a load balancer.
import { setTimeout as sleep } from 'node:timers/promises';
import type { APIProvider } from '@wharfkit/antelope';
import { serve } from './server.js';
import type { Request } from './server.js';

export interface RelayOptions {
  /** The time of a round trip, in milliseconds. */
  latency?: number;
  /** The relay answers HTTP 429 after this many requests in one second. */
  perSecond?: number;
  /** Endpoints that answer HTTP 403. */
  blocked?: RegExp;
  /** A second back end, and a test of which requests the load balancer sends to it. */
  other?: { provider: APIProvider; takes(request: Pick<Request, 'name' | 'params'>): boolean };
}

export async function startRelay(
  provider: APIProvider,
  { latency = 0, perSecond = Infinity, blocked, other }: RelayOptions = {},
) {
  const counts = { served: 0, limited: 0, roundTrips: 0 };
  let admitted: number[] = [];
  const server = await serve({ provider }, async ({ name, params, response, forward }) => {
    // To count round trips, we assume that a request which arrives after an answer was waiting for that answer.
    const trip = counts.roundTrips + 1;
    const now = performance.now();
    admitted = admitted.filter((time) => time > now - 1000);
    const isLimited = admitted.length >= perSecond;
    if (!isLimited && perSecond < Infinity) admitted.push(now);
    counts[isLimited ? 'limited' : 'served']++;

    let answer = { status: isLimited ? 429 : 403, text: '<html>No.</html>' };
    if (!isLimited && !blocked?.test(name)) {
      answer = await forward(other?.takes({ name, params }) ? other.provider : provider);
    }
    await sleep(latency);
    counts.roundTrips = Math.max(counts.roundTrips, trip);
    response.writeHead(answer.status).end(answer.text);
    return true;
  });
  return { ...server, counts };
}
