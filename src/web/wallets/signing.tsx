// One write, from the click to its block. Whatever happens, the wallet is asked once.
import type { Action } from '@wharfkit/antelope';
import type { JSX } from 'preact';
import type { MsigClient, MsigError, SendReceipt, Wallet } from '../../index.js';
import { refused } from '../../internal.js';
import { commandFor } from '../connection.js';
import { useApp } from '../context.js';
import { Copyable, Dialog, Notice, Problem, Waiting } from '../parts/basics.js';
import { Qr } from '../parts/qr.js';
import { PromptView } from './prompt.js';
import type { Identity, Prompt } from './sessions.js';

/** Actions that do something other than the button said. */
export interface Prepared {
  actions: Action[];
  /** Shown from before the wallet opens until the dialog is closed. */
  notes: string[];
  done?: string;
}

export interface Write {
  title: string;
  /** What to say once it is in a block. */
  done: string;
  prepare(): Promise<Action[] | Prepared> | Action[];
  /** The same as words for the command, and the name of the file of actions that those mention. */
  command: string[];
  file?: string;
}

type Step =
  | { name: 'checking' | 'signing' | 'sending' }
  | { name: 'sent'; receipt: SendReceipt }
  | { name: 'elsewhere'; actions: Action[]; request: string | MsigError }
  | { name: 'failed'; error: unknown };

export type Stage = Step & { prepared?: Prepared };

const WAITS = {
  checking: 'Checking it against the chain',
  signing: 'Waiting for the wallet',
  sending: 'Waiting for its block',
};

/** @param isClosed Whether the visitor has given up. A signature that comes after that is not sent. */
export async function carryOut(
  client: MsigClient,
  { wallet }: Identity,
  write: Write,
  show: (stage: Stage) => void,
  isClosed: () => boolean,
): Promise<Stage> {
  let prepared: Prepared | undefined;
  const goOn = (name: keyof typeof WAITS) => {
    if (isClosed()) throw refused('answered_no', 'You closed the request.', ['Nothing was sent.']);
    show({ name, prepared });
  };
  try {
    goOn('checking');
    const result = await write.prepare();
    prepared = Array.isArray(result) ? { actions: result, notes: [] } : result;
    const { actions } = prepared;
    if (!wallet) {
      const request = await client
        .signingRequest(actions)
        .catch((error: MsigError) => (error.code === 'not_supported' ? error : Promise.reject(error)));
      return { name: 'elsewhere', actions, request, prepared };
    }
    const sign: Wallet['sign'] = async (transaction) => {
      goOn('signing');
      const signed = await wallet.sign(transaction);
      goOn('sending');
      return signed;
    };
    return { name: 'sent', receipt: await client.sendThrough(actions, { sign }), prepared };
  } catch (error) {
    return { name: 'failed', error };
  }
}

function Sent({
  done,
  receipt: { confirmed, scheduled, blockNumber, transactionId },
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
    </Notice>
  );
}

function Elsewhere({
  write,
  actions,
  request,
}: {
  write: Write;
  actions: Action[];
  request: string | MsigError;
}): JSX.Element {
  const { setup } = useApp();
  return (
    <>
      <p>Nothing is sent from here.</p>
      <h3>With a wallet that reads signing requests</h3>
      {typeof request === 'string' ? (
        <>
          <Qr text={request} />
          <p>
            <a class="button" href={request}>
              Open in a wallet
            </a>
          </p>
          <Copyable label="the signing request" text={request} />
        </>
      ) : (
        <p>{request.message}</p>
      )}
      <h3>With the command</h3>
      {write.file && (
        <p>
          <a
            download={write.file}
            href={`data:application/json,${encodeURIComponent(JSON.stringify(actions))}`}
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
  return (
    <Dialog title={write.title} onClose={onClose}>
      {stage.prepared?.notes.map((note) => (
        <Notice mood="warning" title={note} />
      ))}
      {stage.name === 'signing' && prompt && <PromptView prompt={prompt} />}
      {stage.name in WAITS && <Waiting text={WAITS[stage.name as keyof typeof WAITS]} />}
      {stage.name === 'sent' && <Sent done={stage.prepared?.done ?? write.done} receipt={stage.receipt} />}
      {stage.name === 'elsewhere' && <Elsewhere write={write} {...stage} />}
      {stage.name === 'failed' && <Problem error={stage.error} />}
    </Dialog>
  );
}
