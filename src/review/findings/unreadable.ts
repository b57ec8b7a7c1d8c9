import { listed } from '../../antelope/text.js';
import { BALANCES_TABLE } from '../../antelope/tokens.js';
import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

function gapsIn({ effects, isMeasuredWhole, isCutShort }: Facts): string[] {
  // In a contract's own scope, a large table of that name is a list of its users, and not one account's tokens.
  const balances = effects.not_compared.filter(
    ({ contract, table, scope }) => table === BALANCES_TABLE && scope !== contract,
  );
  const contracts = listed([...new Set(balances.map(({ contract }) => contract))]);
  return [
    isCutShort
      ? 'It names more accounts and contracts than one review reads, so some were not checked and this review is incomplete. Ask the proposer to split it.'
      : [],
    effects.access
      ? []
      : 'The permissions that it changes have too many members to work out who can act afterwards.',
    contracts
      ? `Some balances in ${contracts} were too many to measure, so tokens may move that are not shown.`
      : [],
    isMeasuredWhole
      ? []
      : 'The actions involve more accounts and tables than a dry run can read, so some changes may not be shown. Ask the proposer to split it.',
  ].flat();
}

/** Something that would run cannot be shown. What a contract sends on its own authority alone risks nothing of ours. */
export function unreadable(facts: Facts): Finding[] {
  const hidden = facts.steps.flatMap(({ origin, reviewed, unshown }) =>
    unshown && !reviewed.senders_own ? about(origin, 'unreadable', unshown) : [],
  );
  return [...hidden, ...gapsIn(facts).map((text) => finding('unreadable', null, text))];
}
