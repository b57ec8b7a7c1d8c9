// These tests use a simulated clock, so that nothing here depends on the machine's speed.
import { setImmediate as settle } from 'node:timers/promises';
import { expect } from 'chai';
import { Pace } from '../../src/chain/pace.js';

// Each limiter returns a function that says whether a request at a given time is accepted.
const LIMITERS = {
  'a fixed window'(rate) {
    const used = {};
    return (time) => (used[(time / 1000) | 0] = (used[(time / 1000) | 0] ?? 0) + 1) <= rate;
  },
  'a sliding window'(rate) {
    const taken = [];
    return (time) => !(taken.at(-rate) > time - 1000) && Boolean(taken.push(time));
  },
  'a token bucket': (rate) => bucket(rate, rate),
  'an even drip': (rate) => bucket(rate, 1),
};

function bucket(rate, size) {
  let [tokens, last] = [size, 0];
  return (time) => {
    [tokens, last] = [Math.min(size, tokens + ((time - last) * rate) / 1000), time];
    return tokens >= 1 && (tokens -= 1) >= 0;
  };
}

/** How long eight workers take to get the requests through, and how many they send. */
async function simulate(requests, admits, latency, retryAfter) {
  const timers = [];
  let [now, sent, left] = [0, 0, requests];
  const sleep = (duration) => new Promise((wake) => timers.push({ at: now + Math.ceil(duration), wake }));
  const pace = new Pace({ now: () => now, sleep });
  const work = async () => {
    while (left-- > 0) {
      for (let taken = false; !taken; sent++) {
        const sentAt = await pace.turn();
        taken = admits(now);
        await sleep(latency);
        if (taken) pace.noteAccepted(sentAt);
        else pace.noteRejected(sentAt, retryAfter);
      }
    }
  };
  for (let i = 0; i < 8; i++) void work();
  for (await settle(); timers.length > 0; await settle()) {
    const timer = timers.sort((a, b) => a.at - b.at).shift();
    now = timer.at;
    timer.wake();
  }
  return { time: now, sent };
}

describe('the pace of requests', () => {
  for (const [kind, limiter] of Object.entries(LIMITERS)) {
    it(`takes at most 1.5 times the minimum time under ${kind}, even at 2 requests a second`, async () => {
      // With a Retry-After of a whole second, a drip would allow only one request a second.
      const pauses = kind === 'an even drip' ? [0] : [0, 1000];
      for (const [rate, requests, latency, pause] of product([2, 5, 10], [35, 210], [5, 100], pauses)) {
        const { time, sent } = await simulate(requests, limiter(rate), latency, pause);
        const title = `${requests} at ${rate} a second, ${latency} ms away, Retry-After ${pause}`;
        expect(time, title).to.be.at.most((1.5 * 1000 * requests) / rate);
        expect(sent, title).to.be.at.most(4 * requests);
      }
    });
  }

  it('does not delay requests to a server that accepts them all', async () => {
    expect(await simulate(800, () => true, 10, 0)).to.deep.equal({ time: 1000, sent: 800 });
  });
});

function product(...lists) {
  return lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}
