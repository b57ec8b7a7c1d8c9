// What a proposal asks for, in one sentence.
import { splitLevel } from '../antelope/authority/permissions.js';
import { count, listed } from '../antelope/text.js';
import { formatAmount, totals } from '../antelope/tokens.js';
import type { TokenTransfer } from '../antelope/tokens.js';
import type { Step } from './steps/walk.js';
import type { ReviewedAction } from './types.js';

const MOST_PHRASES = 4;

function paymentPhrase(transfers: readonly TokenTransfer[]): string {
  const sums = listed(
    totals(transfers, ({ contract }) => contract).map(({ amount }) => formatAmount(amount)),
    3,
  );
  const [payers, recipients] = [
    new Set(transfers.map(({ from }) => from)),
    new Set(transfers.map(({ to }) => to)),
  ];
  const to = recipients.size > 2 ? count(recipients.size, 'account') : listed([...recipients]);
  return `pay ${sums} from ${listed([...payers], 3)} to ${to}`;
}

function phraseOf({
  account,
  name,
  permission,
  code,
  deployment,
  created,
  target,
  feature,
}: ReviewedAction): string {
  if (permission) return `${permission.after ? 'set' : 'delete'} the permission ${permission.level}`;
  if (deployment) {
    return `${code?.size === 0 ? 'remove' : 'set'} the ${code ? 'code' : 'ABI'} of ${deployment.account}`;
  }
  if (created) return `create the account ${created.account}`;
  if (target) {
    return `${name === 'exec' ? 'execute' : 'approve'} ${target.proposer}'s ${target.proposal_name}`;
  }
  return feature ? `activate ${feature}` : `call ${account}::${name}`;
}

/** @param reviewed One for each step. */
export function summarize(steps: readonly Step[], reviewed: readonly ReviewedAction[]): string {
  // What a contract pays out of other accounts is an effect, and not something that the proposal asks for.
  const signers = new Set(
    reviewed.flatMap(({ sender, authorization }) =>
      sender ? [] : authorization.map((level) => splitLevel(level).actor),
    ),
  );
  const payments = steps.flatMap(({ transfer, sender }) =>
    transfer && (!sender || signers.has(transfer.from)) ? transfer : [],
  );
  const phrases = reviewed.filter(({ transfer, senders_own }) => !transfer && !senders_own).map(phraseOf);
  return (
    listed([...(payments.length > 0 ? [paymentPhrase(payments)] : []), ...new Set(phrases)], MOST_PHRASES) ||
    'nothing'
  );
}
