// Catches before signing what a node would refuse obscurely, or not at all.
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../../antelope/authority/check.js';
import { levelOf } from '../../antelope/authority/permissions.js';
import { findFlaw } from '../../antelope/authority/relevance.js';
import { RefusedError } from '../../antelope/errors.js';
import { Store } from '../store.js';
import type { Target } from '../target.js';

function linkAdvice({ account, name, authorization }: Action): string[] {
  return authorization.flatMap((level) => {
    const link = { account: level.actor, code: account, type: name, requirement: level.permission };
    return [
      `To let ${levelOf(level)} sign it, send this linkauth:`,
      `cleos push action eosio linkauth '${JSON.stringify(link)}' -p ${level.actor}@active`,
    ];
  });
}

export async function preflight(target: Target, actions: readonly Action[]): Promise<AuthorityCheck> {
  const { view, contract, wording } = target;
  // An action for an account without a contract succeeds, and does nothing.
  const callsContract = actions.some((action) => action.account.equals(contract));
  const [check] = await Promise.all([view.authorityCheck(actions), callsContract && Store.open(target)]);
  for (const action of actions) {
    const flaw = findFlaw(check.directory, action);
    if (!flaw) continue;
    const isUnlinked = flaw.exception === 'irrelevant_auth_exception' && action.account.equals(contract);
    throw new RefusedError(
      flaw.message,
      isUnlinked ? linkAdvice(action) : [`Check the signer, and ${wording.node}.`],
      flaw.exception,
      'wrong_permission',
    );
  }
  return check;
}
