import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

/** A dry run that fails today would hide what a contract sends once it succeeds. */
export function untraced({ effects }: Facts): Finding[] {
  return effects.unseen.flatMap((unseen) => {
    const words = `calls ${unseen.call}, and no dry run shows what that sends`;
    if (unseen.power === 'privilege') {
      return about(unseen, 'hidden_power', `${words}. That contract is privileged`);
    }
    if (unseen.power === 'grant') {
      return about(
        unseen,
        'hidden_power',
        `${words}. It runs code that has an eosio.code grant from these accounts`,
      );
    }
    return unseen.is_known ? [] : about(unseen, 'untraced', words);
  });
}

/** A trace does not show a deferred transaction, which runs in a later block. */
export function deferred({ mayDefer }: Facts): Finding[] {
  return mayDefer.map((contract) =>
    finding(
      'hidden_power',
      null,
      `The actions run ${contract}, which has an eosio.code permission from these accounts and can schedule a transaction for later. A dry run cannot show that transaction, so check that you trust this contract.`,
    ),
  );
}
