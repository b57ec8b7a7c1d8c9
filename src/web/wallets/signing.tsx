// The dialog in which one transaction is signed and sent.
import type { JSX } from 'preact';
import type { SendReceipt } from '../../index.js';
import { anchorWarning } from '../../internal.js';
import type { SigningRequestWallet } from '../../internal.js';
import { commandFor } from '../core/connection.js';
import { useApp } from '../core/context.js';
import type { TransactionPlan } from '../core/signing.js';
import { Copyable, Dialog, Notice, Problem, Waiting } from '../ui/basics.js';
import { Qr } from '../ui/qr.js';
import type { Stage } from './attempt.js';
import { WALLET_NAMES } from './request-wallet.js';
import { FeeQuestion, PurchaseNotice, ShortageNotice, ShortageQuestion } from './payment.js';
import { PromptView } from './prompt.js';
import type { Prompt } from './prompt.js';

const WAITING_TEXTS = {
  checking: 'Checking the transaction against the chain',
  provider: 'Asking the resource provider',
  signing: 'Waiting for the wallet',
  sending: 'Waiting for the transaction to be in a block',
};

const ANCHOR_FEE =
  "If you accept a transaction fee in Anchor's desktop app, Anchor sends the transaction by itself and does not tell this page. Your limit for fees does not apply to that fee. In that case, close this dialog and check whether the transaction ran before you try again.";

function Sent({
  done,
  receipt: { confirmed, scheduled, blockNumber, transactionId, fee },
}: {
  done: string;
  receipt: SendReceipt;
}): JSX.Element {
  const title = !confirmed
    ? 'The transaction was sent, but is not confirmed. This node offers no way to check whether it is in a block.'
    : scheduled
      ? 'The transaction was scheduled. It has not run yet and can still fail, so check its effects.'
      : done;
  return (
    <Notice tone={confirmed && !scheduled ? 'good' : 'warning'} title={title}>
      <p>
        Transaction <code>{transactionId}</code>
        {confirmed && `, in block ${blockNumber}`}
      </p>
      {fee && <p>{`The fee is ${fee.total}, charged to ${fee.payer}.`}</p>}
    </Notice>
  );
}

function Elsewhere({
  plan,
  actions,
  requests,
  resources,
}: { plan: TransactionPlan } & Extract<Stage, { name: 'elsewhere' }>): JSX.Element {
  const { setup } = useApp();
  const blocked = anchorWarning(actions);
  return (
    <>
      <p>
        This page sends nothing. Sign and send the transaction in one of the ways below. This dialog closes
        when the chain shows a change. A different transaction could cause that change, so check the result.
      </p>
      {resources.shortages.length > 0 && <ShortageNotice resources={resources} />}
      {Object.entries(requests).map(([wallet, request]) => {
        const name = WALLET_NAMES[wallet as SigningRequestWallet];
        return (
          <>
            <h3>{`With ${name}`}</h3>
            {wallet === 'anchor' && blocked && <Notice tone="warning" title={blocked} />}
            {typeof request === 'string' ? (
              <>
                <Qr text={request} />
                <p>
                  <a class="button" href={request}>{`Open ${name}`}</a>
                </p>
                <Copyable label={`the signing request for ${name}`} text={request} />
              </>
            ) : (
              <p>{request.message}</p>
            )}
          </>
        );
      })}
      <h3>With the cyber-msig command</h3>
      {plan.file && (
        <p>
          <a
            download={plan.file}
            href={`data:application/json,${encodeURIComponent(JSON.stringify(plan.contents ?? actions))}`}
          >{`Save ${plan.file}`}</a>
          , and then run this command in the same folder:
        </p>
      )}
      <Copyable label="the command" text={commandFor(setup, ...plan.command)} />
    </>
  );
}

export function SigningDialog({
  plan,
  stage,
  prompt,
  onClose,
}: {
  plan: TransactionPlan;
  stage: Stage;
  prompt?: Prompt;
  onClose: () => void;
}): JSX.Element {
  const { identity } = useApp();
  return (
    <Dialog title={plan.title} onClose={onClose}>
      {stage.notes.map((note) => (
        <Notice tone="warning" title={note} />
      ))}
      {stage.purchases.map((progress) => (
        <PurchaseNotice {...progress} title={plan.title} />
      ))}
      {stage.name === 'signing' && stage.payer && (
        <Notice tone="plain" title={`You have signed. Now the payer, ${stage.payer}, must sign.`}>
          <p>If someone else controls that account, copy the signing request below and send it to them.</p>
        </Notice>
      )}
      {stage.name === 'signing' && prompt && <PromptView prompt={prompt} />}
      {stage.name === 'signing' && !stage.payer && identity?.kind === 'anchor' && (
        <p class="quiet">{ANCHOR_FEE}</p>
      )}
      {stage.name in WAITING_TEXTS && (
        <Waiting text={WAITING_TEXTS[stage.name as keyof typeof WAITING_TEXTS]} />
      )}
      {stage.name === 'blocked' && (
        <Notice tone="warning" title={stage.warning}>
          <p>
            <button onClick={() => stage.answer(true)}>Continue with Anchor</button>
          </p>
        </Notice>
      )}
      {stage.name === 'short' && <ShortageQuestion {...stage} />}
      {stage.name === 'fee' && <FeeQuestion {...stage} />}
      {stage.name === 'sent' && <Sent done={stage.done ?? plan.done} receipt={stage.receipt} />}
      {stage.name === 'elsewhere' && <Elsewhere plan={plan} {...stage} />}
      {stage.name === 'failed' && <Problem error={stage.error} />}
    </Dialog>
  );
}
