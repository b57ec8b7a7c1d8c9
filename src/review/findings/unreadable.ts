import { listed } from '../../antelope/text.js';
import { BALANCES_TABLE } from '../../antelope/tokens.js';
import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

function gapsIn({ effects, isMeasuredWhole, isCutShort }: Facts): string[] {
  // In a contract's own scope, a large `accounts` table lists the contract's users, and not one account's tokens.
  const balances = effects.not_compared.filter(
    ({ contract, table, scope }) => table === BALANCES_TABLE && scope !== contract,
  );
  const contracts = listed([...new Set(balances.map(({ contract }) => contract))]);
  return [
    isCutShort
      ? 'The actions involve more accounts and contracts than a review can read, so this review is incomplete. Ask the proposer to split the proposal.'
      : [],
    effects.access
      ? []
      : 'The changed permissions have too many signers for the review to work out who can act afterwards. Check each permission change yourself.',
    contracts
      ? `Some balances in ${contracts} could not be measured, because there are too many. Tokens may move that are not shown. Check that you trust every contract that the actions call.`
      : [],
    isMeasuredWhole
      ? []
      : 'The actions involve more accounts and tables than a dry run can read, so some changes may not be shown. Ask the proposer to split the proposal.',
  ].flat();
}

/** Reports what would run but cannot be shown. An action that a contract sends on its own authority is no risk. */
export function unreadable(facts: Facts): Finding[] {
  const hidden = facts.steps.flatMap(({ origin, reviewed, unshown }) =>
    unshown && !reviewed.senders_own
      ? about(origin, 'unreadable', `${unshown}. Find out what this action does before you sign`)
      : [],
  );
  return [...hidden, ...gapsIn(facts).map((text) => finding('unreadable', null, text))];
}
