// From a transfer and its origin to a line of the ledger.
import { splitLevel } from '../../antelope/authority/permissions.js';
import { listed } from '../../antelope/text.js';
import { formatTime } from '../../antelope/time.js';
import { formatAmount } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { tokenOf } from '../lookalikes.js';
import type { Execution } from './executions.js';
import type { Origin } from './origins.js';
import { directApprovals } from './text.js';
import type { Ran } from './transfers.js';
import type { LedgerEntry } from './types.js';

interface Setting {
  account: string;
  multisig: string;
  /** The contracts of the chain's own tokens. */
  own: readonly string[];
  /** By token. */
  lookalikes: ReadonlyMap<string, string>;
  /** The transfers that are among their proposal's own actions. */
  proposed: ReadonlySet<Ran>;
}

type Verdict = [withoutProposal: boolean | null, note?: string];

function judgePayment(ran: Ran, origin: Origin, setting: Setting): Verdict {
  const { authorization, contract } = ran;
  const { account, multisig, own } = setting;
  const isOwn = (level: string) => splitLevel(level).actor === account;
  const signers = authorization?.filter(isOwn);
  if (signers?.length === 0 && !own.includes(contract)) {
    return [
      null,
      `${account} did not authorize this transfer. Any contract can record a false transfer, so check the balance in ${contract} before you book it.`,
    ];
  }
  if (origin === 'unknown') return [null, 'We cannot tell whether a proposal made this payment.'];
  if (origin === 'none') {
    const signed = signers?.length ? ` It was authorized as ${listed(signers)}.` : '';
    return [true, `This payment left without a proposal on ${multisig}.${signed}`];
  }
  return judgeProposed(account, origin, setting.proposed.has(ran));
}

/** A thief whose contract can act for the account could hide behind a proposal of their own, so its permissions matter. */
function judgeProposed(
  account: string,
  { declared = [], actions, approved }: Execution,
  isListed: boolean,
): Verdict {
  const isActive = declared.some((level) => ['active', 'owner'].includes(splitLevel(level).permission));
  if (!isActive && !actions) {
    return [
      null,
      'We cannot tell whether the proposal listed this payment. A contract that the proposal called may have made the payment instead.',
    ];
  }
  if (declared.length === 0) {
    return [true, `The proposal did not act for ${account}. A contract that it called made this payment.`];
  }
  if (!isActive && !isListed) {
    return [
      null,
      `The proposal acted only as ${listed(declared)}, and a contract that it called made this payment. It may have been made without the members' approval.`,
    ];
  }
  const direct = directApprovals(account, approved);
  if (direct.length > 0) {
    return [
      false,
      `The proposal was approved as ${listed(direct)} itself, so the history does not show which members agreed.`,
    ];
  }
  const weaker = `The proposal acted as ${listed(declared)}, and not as ${account}@active. Check who can sign as that permission.`;
  return [false, isActive ? undefined : weaker];
}

export function entryOf(ran: Ran, origin: Origin, setting: Setting): LedgerEntry {
  const transfer = ran.transfer as TokenTransfer;
  const { contract, from, to, amount, memo } = transfer;
  const proposal = typeof origin === 'string' ? undefined : origin;
  const [without_proposal, note] = from === setting.account ? judgePayment(ran, origin, setting) : [false];
  const notes = [
    setting.lookalikes.get(tokenOf(transfer)),
    note,
    proposal?.approved === null &&
      'The history does not reach back to the proposal, so its approvals are unknown.',
  ];
  return {
    time: formatTime(ran.time),
    block_num: ran.block,
    transaction_id: ran.transactionId,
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
