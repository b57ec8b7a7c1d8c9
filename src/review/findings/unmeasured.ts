import { SYSTEM } from '../../antelope/abi/system.js';
import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

/** A trace does not show a debit that has no transfer, and a proposer can make the measurement fail on purpose. */
export function unmeasured({ steps, effects, evadesProbe }: Facts): Finding[] {
  if (!effects.traced || effects.why_unmeasured === undefined) return [];
  const seen = new Set<string>();
  const calls = steps.flatMap(({ origin, reviewed: { account, name, transfer, target, senders_own } }) => {
    const call = `${account}::${name}`;
    if (transfer || target || senders_own || account === SYSTEM || seen.has(call)) return [];
    seen.add(call);
    const words = `calls ${call}, and the review could not measure what that call changes. A contract can move its tokens without a transfer, so check that you trust ${account}`;
    return about(origin, 'unmeasured', words);
  });
  const text =
    'The actions fail when the review measures their effects, but pass when it does not. A contract may be hiding what the actions do. Check that you trust every contract that they call.';
  return evadesProbe ? [finding('unreadable', null, text), ...calls] : calls;
}
