// What a proposal asks for, in one sentence.
import { count, listed } from '../antelope/text.js';
import { formatAmount, totals } from '../antelope/tokens.js';
import type { TokenTransfer } from '../antelope/tokens.js';
import { paymentsIn } from './effects/payments.js';
import { isSendersOwn } from './origin.js';
import type { ReviewedAction } from './types.js';
import type { Step } from './walk.js';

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
  if (deployment) return `set the ${code ? 'code' : 'ABI'} of ${deployment.account}`;
  if (created) return `create the account ${created.account}`;
  if (target) {
    return `${name === 'exec' ? 'execute' : 'approve'} ${target.proposer}'s ${target.proposal_name}`;
  }
  return feature ? `activate ${feature}` : `call ${account}::${name}`;
}

export function summarize(steps: readonly Step[]): string {
  const asked = steps.filter(({ reviewed }) => !isSendersOwn(reviewed));
  const payments = paymentsIn(asked);
  const phrases = asked
    .filter(({ reviewed }) => !reviewed.transfer)
    .map(({ reviewed }) => phraseOf(reviewed));
  return (
    listed([...(payments.length > 0 ? [paymentPhrase(payments)] : []), ...new Set(phrases)], MOST_PHRASES) ||
    'nothing'
  );
}
