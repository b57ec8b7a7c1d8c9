// The dialog in which one transaction is signed and sent.
import type { JSX } from 'preact';
import type { SendReceipt } from '../../index.js';
import { anchorWarning } from '../../internal.js';
import type { LinkWallet } from '../../internal.js';
import { commandFor } from '../core/connection.js';
import { useApp } from '../core/context.js';
import type { Write } from '../core/signing.js';
import { Copyable, Dialog, Notice, Problem, Waiting } from '../ui/basics.js';
import { Qr } from '../ui/qr.js';
import type { Stage } from './carry-out.js';
import { WALLET_NAMES } from './link-wallet.js';
import { FeeQuestion, PurchaseNotice, ShortageNotice, ShortageQuestion } from './payment.js';
import { PromptView } from './prompt.js';
import type { Prompt } from './prompt.js';

const WAITS = {
  checking: 'Checking it against the chain',
  provider: 'Asking the resource provider',
  signing: 'Waiting for the wallet',
  sending: 'Waiting for its block',
};

const ANCHOR_FEE =
  "If Anchor's desktop app offers a transaction fee and you accept it, Anchor sends the transaction by itself. Your limit for fees does not apply, and this page is not told. Close this dialog then, and look at the result before you try again.";

function Sent({
  done,
  receipt: { confirmed, scheduled, blockNumber, transactionId, fee },
}: {
  done: string;
  receipt: SendReceipt;
}): JSX.Element {
  const title = !confirmed
    ? 'Sent, not confirmed: the node offers no way to tell whether it is in a block.'
    : scheduled
      ? 'Scheduled. It has not run yet, and can still fail, so check its effect.'
      : done;
  return (
    <Notice mood={confirmed && !scheduled ? 'good' : 'warning'} title={title}>
      <p>
        Transaction <code>{transactionId}</code>
        {confirmed && `, in block ${blockNumber}`}
      </p>
      {fee && <p>{`It costs ${fee.payer} ${fee.total}.`}</p>}
    </Notice>
  );
}

function Elsewhere({
  write,
  actions,
  requests,
  resources,
}: { write: Write } & Extract<Stage, { name: 'elsewhere' }>): JSX.Element {
  const { setup } = useApp();
  const blocked = anchorWarning(actions);
  return (
    <>
      <p>
        Nothing is sent from here. This dialog closes when the chain shows a change. Check the result then.
      </p>
      {resources.shortages.length > 0 && <ShortageNotice resources={resources} />}
      {Object.entries(requests).map(([wallet, request]) => {
        const name = WALLET_NAMES[wallet as LinkWallet];
        return (
          <>
            <h3>{`With ${name}`}</h3>
            {wallet === 'anchor' && blocked && <Notice mood="warning" title={blocked} />}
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
      <h3>With the command</h3>
      {write.file && (
        <p>
          <a
            download={write.file}
            href={`data:application/json,${encodeURIComponent(JSON.stringify(write.contents ?? actions))}`}
          >{`Save ${write.file}`}</a>
          , and run:
        </p>
      )}
      <Copyable label="the command" text={commandFor(setup, ...write.command)} />
    </>
  );
}

export function SigningDialog({
  write,
  stage,
  prompt,
  onClose,
}: {
  write: Write;
  stage: Stage;
  prompt?: Prompt;
  onClose: () => void;
}): JSX.Element {
  const { identity } = useApp();
  return (
    <Dialog title={write.title} onClose={onClose}>
      {stage.notes.map((note) => (
        <Notice mood="warning" title={note} />
      ))}
      {stage.purchases.map((bought) => (
        <PurchaseNotice {...bought} title={write.title} />
      ))}
      {stage.name === 'signing' && stage.payer && (
        <Notice mood="plain" title={`You have signed. Now the payer, ${stage.payer}, must sign.`}>
          <p>If someone else holds that account, copy the request below and send it to them.</p>
        </Notice>
      )}
      {stage.name === 'signing' && prompt && <PromptView prompt={prompt} />}
      {stage.name === 'signing' && !stage.payer && identity?.kind === 'anchor' && (
        <p class="quiet">{ANCHOR_FEE}</p>
      )}
      {stage.name in WAITS && <Waiting text={WAITS[stage.name as keyof typeof WAITS]} />}
      {stage.name === 'blocked' && (
        <Notice mood="warning" title={stage.warning}>
          <p>
            <button onClick={() => stage.answer(true)}>Go on with Anchor</button>
          </p>
        </Notice>
      )}
      {stage.name === 'short' && <ShortageQuestion {...stage} />}
      {stage.name === 'fee' && <FeeQuestion {...stage} />}
      {stage.name === 'sent' && <Sent done={stage.done ?? write.done} receipt={stage.receipt} />}
      {stage.name === 'elsewhere' && <Elsewhere write={write} {...stage} />}
      {stage.name === 'failed' && <Problem error={stage.error} />}
    </Dialog>
  );
}
