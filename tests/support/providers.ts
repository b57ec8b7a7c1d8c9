// Wrappers that make a chain's provider behave as public nodes sometimes do.
import { setTimeout as sleep } from 'node:timers/promises';

export const answerOf = (json, status = 200) => ({ status, json, text: JSON.stringify(json), headers: {} });

export const refusalOf = (name, message, code = 3050003) =>
  answerOf({ error: { code, name, details: [{ message }] } }, 500);

/** `edit` returns an answer, or nothing to pass the request to the chain. `seen` lists the endpoints called. */
export function edited(provider, edit = () => undefined) {
  const seen = [];
  const call = async (request) => {
    const name = request.path.split('/').at(-1);
    seen.push(name);
    const ask = () => provider.call(request);
    return (await edit(name, request.params, ask)) ?? ask();
  };
  return { seen, call };
}

export const blocking = (provider, endpoints) =>
  edited(provider, (name) => (endpoints.test(name) ? answerOf({}, 403) : undefined));

/** Delays the answers until the client has sent every request that it can, and counts these round trips. */
export function inLockstep(provider) {
  let held = [];
  const lockstep = {
    roundTrips: 0,
    async call(request) {
      const turn = new Promise((resolve) => held.push(resolve));
      const answer = provider.call(request);
      answers.push(answer);
      if (held.length === 1) void release();
      await turn;
      return answer;
    },
  };
  const answers = [];
  async function release() {
    await sleep(0);
    await Promise.all(answers);
    lockstep.roundTrips++;
    const round = held;
    held = [];
    for (const resolve of round) resolve();
  }
  return lockstep;
}
