// Turns a transfer and its origin into a ledger entry.
import { splitLevel } from '../../antelope/authority/permissions.js';
import { listed } from '../../antelope/text.js';
import { formatTime } from '../../antelope/time.js';
import { formatAmount } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { tokenOf } from '../lookalikes.js';
import type { Execution } from './executions.js';
import type { Origin } from './origins.js';
import { directApprovals } from './text.js';
import type { LedgerAction } from './transfers.js';
import type { LedgerEntry } from './types.js';

interface LedgerContext {
  account: string;
  multisig: string;
  /** The contracts of the chain's own tokens. */
  own: readonly string[];
  /** The warning for each token that imitates one of the chain's own. The keys come from `tokenOf`. */
  lookalikes: ReadonlyMap<string, string>;
  /** The transfers that are among their proposal's own actions. */
  proposed: ReadonlySet<LedgerAction>;
}

type Verdict = [withoutProposal: boolean | null, note?: string];

function judgePayment(action: LedgerAction, origin: Origin, context: LedgerContext): Verdict {
  const { authorization, contract } = action;
  const { account, multisig, own } = context;
  const isOwn = (level: string) => splitLevel(level).actor === account;
  const signers = authorization?.filter(isOwn);
  if (signers?.length === 0 && !own.includes(contract)) {
    return [
      null,
      `${account} did not authorize this transfer. Any contract can record a false transfer, so check the balance in ${contract} before you enter the transfer in your books.`,
    ];
  }
  if (origin === 'unknown') {
    return [
      null,
      'We cannot tell whether a proposal made this payment. Look up the transaction to see who authorized it.',
    ];
  }
  if (origin === 'none') {
    const signed = signers?.length ? ` It was authorized by ${listed(signers)}.` : '';
    return [true, `No proposal on the multisig contract ${multisig} made this payment.${signed}`];
  }
  return judgeProposed(account, origin, context.proposed.has(action));
}

/**
 * A thief whose contract can act for the account could call that contract from a proposal of their own. So a proposal
 * accounts for a payment only if the proposal itself used the account's permissions.
 */
function judgeProposed(
  account: string,
  { declared = [], actions, approved }: Execution,
  isListed: boolean,
): Verdict {
  const isActive = declared.some((level) => ['active', 'owner'].includes(splitLevel(level).permission));
  if (!isActive && !actions) {
    return [
      null,
      `We cannot tell whether the proposal listed this payment. A contract that the proposal called may have made the payment instead. Check which contracts can act for ${account}.`,
    ];
  }
  if (declared.length === 0) {
    return [
      true,
      `The proposal did not use any permission of ${account}. A contract that the proposal called made this payment. Check which contracts can act for ${account}.`,
    ];
  }
  if (!isActive && !isListed) {
    return [
      null,
      `The proposal acted only as ${listed(declared)}, and a contract that it called made this payment. The payment may have been made without the signers' approval. Check which contracts can act for ${account}.`,
    ];
  }
  const direct = directApprovals(account, approved);
  if (direct.length > 0) {
    return [
      false,
      `The proposal was approved directly by ${listed(direct)}, so the history does not show which signers agreed.`,
    ];
  }
  const weaker = `The proposal acted as ${listed(declared)}, and not as ${account}@active. Check who can sign as that permission.`;
  return [false, isActive ? undefined : weaker];
}

export function entryOf(action: LedgerAction, origin: Origin, context: LedgerContext): LedgerEntry {
  const transfer = action.transfer as TokenTransfer;
  const { contract, from, to, amount, memo } = transfer;
  const proposal = typeof origin === 'string' ? undefined : origin;
  const [without_proposal, note] = from === context.account ? judgePayment(action, origin, context) : [false];
  const notes = [
    context.lookalikes.get(tokenOf(transfer)),
    note,
    proposal?.approved === null &&
      'The history does not go back to when the proposal was made, so we cannot tell who approved it.',
  ];
  return {
    time: formatTime(action.time),
    block_num: action.block,
    transaction_id: action.transactionId,
    contract,
    from,
    to,
    quantity: formatAmount(amount),
    memo,
    proposer: proposal?.proposer ?? null,
    proposal_name: proposal?.proposal_name ?? null,
    approved: proposal?.approved ?? null,
    without_proposal,
    notes: notes.filter((each) => typeof each === 'string'),
  };
}
