import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

/** A dry run that fails today hides the inline actions that a contract will send once the actions succeed. */
export function untraced({ effects }: Facts): Finding[] {
  return effects.unseen.flatMap((unseen) => {
    const words = `calls ${unseen.call}, and no dry run shows which inline actions that call sends`;
    const advice = 'Check that you trust that contract';
    if (unseen.power === 'privilege') {
      return about(
        unseen,
        'hidden_power',
        `${words}. The contract is privileged, so it can act for any account. ${advice}`,
      );
    }
    if (unseen.power === 'grant') {
      return about(
        unseen,
        'hidden_power',
        `${words}. The call runs a contract that has an eosio.code permission on an account involved, so the contract may be able to act for that account. ${advice}`,
      );
    }
    return unseen.is_known ? [] : about(unseen, 'untraced', `${words}. ${advice}`);
  });
}

/** A trace does not show a deferred transaction, which runs in a later block. */
export function deferred({ mayDefer }: Facts): Finding[] {
  return mayDefer.map((contract) =>
    finding(
      'hidden_power',
      null,
      `The actions run the contract ${contract}, which has an eosio.code permission on an account involved and can schedule a transaction for later. A dry run cannot show that transaction, so check that you trust this contract.`,
    ),
  );
}
