import { setTimeout as sleep } from 'node:timers/promises';
import { Watch } from '../../src/activity/watch/watch.js';
import { Endpoint } from '../../src/chain/endpoint.js';
import { ChainView } from '../../src/chain/view.js';
import { Store } from '../../src/msig/store.js';
import { PLAIN_WORDING } from '../../src/msig/wording.js';

/**
 * Runs the body while a watch of one account runs with very short pauses. `take` waits for at least `count` more
 * events and returns them. `next` does the same, but gives each event as "EVENT NAME".
 */
export async function watching(
  world,
  provider,
  body,
  { history = undefined, gap = 1, account = world.bob } = {},
) {
  const [events, warnings, stop] = [[], [], new AbortController()];
  const link = { endpoint: new Endpoint(provider, 'The node', ''), warn: ({ code }) => warnings.push(code) };
  const store = await Store.open({
    view: new ChainView(link),
    contract: world.contract,
    wording: PLAIN_WORDING,
  });
  const api = history && new Endpoint(history, 'The history API', '');
  const watch = new Watch(store, account, (event) => events.push(event), api, stop.signal, gap);
  const running = watch.run();
  const take = async (count = 1) => {
    while (events.length < count) await Promise.race([running, sleep(5)]);
    return events.splice(0);
  };
  const next = async (count?) =>
    (await take(count)).map(({ event, proposal_name }) => `${event} ${proposal_name}`);
  try {
    await body({ next, take, warnings, watch });
  } finally {
    stop.abort();
    await running;
  }
}
