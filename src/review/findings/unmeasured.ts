import { SYSTEM } from '../../antelope/abi/system.js';
import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

/** A trace does not show a debit without a transfer, and a proposer can make the measuring fail on purpose. */
export function unmeasured({ steps, effects, evadesProbe }: Facts): Finding[] {
  if (!effects.traced || effects.why_unmeasured === undefined) return [];
  const seen = new Set<string>();
  const calls = steps.flatMap(({ origin, reviewed: { account, name, transfer, target, senders_own } }) => {
    const call = `${account}::${name}`;
    if (transfer || target || senders_own || account === SYSTEM || seen.has(call)) return [];
    seen.add(call);
    const words = `calls ${call}, and what that changes was not measured. A contract can move its tokens without a transfer, so check that you trust it`;
    return about(origin, 'unmeasured', words);
  });
  const text =
    'The actions fail whenever the review measures them, and pass when it does not. A contract that they call may be hiding what they do.';
  return evadesProbe ? [finding('unreadable', null, text), ...calls] : calls;
}
