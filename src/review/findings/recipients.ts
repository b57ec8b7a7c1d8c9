// Finds payments that usually lose the money. Drafts use the same rules for their warnings.
import { formatAmount, hasMemo } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { count } from '../../antelope/text.js';
import type { Facts } from './facts.js';
import { about, finding } from './finding.js';
import type { Finding } from './finding.js';

const STOCK_MULTISIG = 'eosio.msig';

function whyUnusual({ contract, to }: TokenTransfer, multisig: string): string | undefined {
  if (to === 'eosio.null') return 'an account that nobody controls. The tokens would be lost for good';
  if (to === contract) {
    return "which is the token's own contract. A token contract usually does not send tokens back";
  }
  if (to === multisig || to === STOCK_MULTISIG) {
    return 'which is a multisig contract and not a treasury. That contract has no action that sends tokens back';
  }
  return undefined;
}

/**
 * Says why the payment could be lost. The words continue a sentence such as "Action 1 …".
 * @param multisig The account of the multisig contract in use.
 */
export function recipientRisk(
  transfer: TokenTransfer,
  multisig: string,
  hasContract: boolean,
): { code: 'unusual_recipient' | 'missing_memo'; words: string } | undefined {
  const pays = `pays ${formatAmount(transfer.amount)} to ${transfer.to}`;
  const reason = whyUnusual(transfer, multisig);
  if (reason) return { code: 'unusual_recipient', words: `${pays}, ${reason}. Check the recipient` };
  if (!hasContract || hasMemo(transfer)) return undefined;
  return {
    code: 'missing_memo',
    words: `${pays} without a memo, and that account has a contract. An exchange or an app often needs a memo to credit a payment. Ask the recipient whether it needs one`,
  };
}

export function recipients({ payments, multisig, codeHashes, effects }: Facts): Finding[] {
  // What a contract pays out of its own funds is not the signers' choice.
  const chosen = payments.filter(({ isSendersOwn }) => !isSendersOwn);
  const risks = chosen.flatMap((payment) => {
    const risk = recipientRisk(payment, multisig, Boolean(codeHashes.get(payment.to)));
    return risk ? about(payment.origin, risk.code, risk.words) : [];
  });
  const unread = new Set(
    chosen.filter((payment) => !hasMemo(payment) && !codeHashes.has(payment.to)).map(({ to }) => to),
  );
  // A measurement finds every recipient that has a contract.
  if (effects.measured || unread.size === 0) return risks;
  const text = `Many payments have no memo. For ${count(unread.size, 'recipient')}, the review did not check whether the account has a contract that may need a memo. Check whether any recipient is an exchange or an app.`;
  return [...risks, finding('unchecked_recipients', null, text)];
}
