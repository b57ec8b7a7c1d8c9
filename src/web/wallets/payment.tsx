// The two questions about resources: who pays for what the signer lacks, and whether a fee is accepted.
import type { JSX } from 'preact';
import type { Fee, RefusedError, ResourceCheck } from '../../index.js';
import { capitalized, parseLevel, purchaseCommands, splitLevel } from '../../internal.js';
import type { LinkWallet } from '../../internal.js';
import { useApp, useTask } from '../context.js';
import { Copyable, Field, Form, Notice, Problem } from '../parts/basics.js';
import type { Payment } from './carry-out.js';

type Choice = { answer(payment: Payment): void };

function ProviderChoice({ answer }: Choice): JSX.Element {
  const { resourceProvider, served } = useApp().setup;
  const how = served ? 'start the command again with --resource-provider' : 'name one under Settings';
  return (
    <>
      <h3>A resource provider pays</h3>
      {resourceProvider ? (
        <>
          <p>{`This sends the unsigned transaction to ${resourceProvider}, which is a third party. If it wants a fee, you are asked before you sign.`}</p>
          <button class="primary" onClick={() => answer({ by: 'provider' })}>
            Ask the provider
          </button>
        </>
      ) : (
        <p>{`No provider is set. To use one, ${how}.`}</p>
      )}
    </>
  );
}

function PayerChoice({ answer }: Choice): JSX.Element {
  const { setup } = useApp();
  const { error, run } = useTask();
  const choose = (read: (name: string) => string) =>
    run(() =>
      answer({
        by: 'payer',
        payer: parseLevel(read('payer').trim()),
        wallet: (read('wallet') || 'anchor') as LinkWallet,
      }),
    );
  return (
    <>
      <h3>Another account pays for CPU and NET</h3>
      <p>You sign first. The page then shows a request for the payer to sign, on this device or another.</p>
      <Form onSubmit={choose}>
        <div class="inline-form">
          <Field name="payer" label="Payer" hint="Like ann, or ann@active." maxLength={25} required />
          {(setup.chain ?? 'xpr') === 'xpr' && (
            <div class="field">
              <label for="payer-wallet">Their wallet</label>
              <select id="payer-wallet" name="wallet">
                <option value="anchor">Anchor</option>
                <option value="webauth">WebAuth</option>
              </select>
            </div>
          )}
          <button>Use this payer</button>
        </div>
      </Form>
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}

function PurchaseChoice({
  resources: { purchase, whyNoPurchase },
  level,
  answer,
}: Choice & { resources: ResourceCheck; level: string }): JSX.Element | null {
  if (!purchase && !whyNoPurchase) return null;
  return (
    <>
      <h3>You buy what is missing</h3>
      <p>
        {purchase
          ? `${capitalized(purchase.text)}. This is a separate transaction, which you sign first.`
          : whyNoPurchase}
      </p>
      {purchase?.signer === level && (
        <button onClick={() => answer({ by: 'purchase', purchase })}>Buy it</button>
      )}
      {purchase && purchase.signer !== level && (
        <>
          <p>{`${level} may not sign it. Make the purchase as ${purchase.signer}, in your wallet or with cleos:`}</p>
          <Copyable label="the purchase" text={purchaseCommands(purchase).join(' && ')} />
        </>
      )}
    </>
  );
}

/** @param refusal The node has refused the signed transaction for lack of resources. */
export function ShortageQuestion({
  resources,
  refusal,
  answer,
}: Choice & { resources: ResourceCheck; refusal?: RefusedError }): JSX.Element {
  const { level = '', title } = useApp().identity ?? {};
  const { shortages } = resources;
  const lacksBandwidth = shortages.length === 0 || shortages.some(({ resource }) => resource !== 'RAM');
  const other = shortages.find(({ account }) => account !== splitLevel(level).actor)?.account;
  const isOwn = lacksBandwidth || !other;
  return (
    <>
      <Notice
        mood="warning"
        title={
          refusal
            ? 'The node refused the transaction for lack of resources.'
            : 'There are not enough resources for this transaction.'
        }
      >
        {refusal && <p>{`It said: ${refusal.message}`}</p>}
        {shortages.map(({ text }) => (
          <p>{text}</p>
        ))}
        {other && (
          <p>{`The RAM is charged to ${other}, and not to you. Ask ${other} to buy more, and then try again.`}</p>
        )}
      </Notice>
      {isOwn && <ProviderChoice answer={answer} />}
      {lacksBandwidth && <PayerChoice answer={answer} />}
      <PurchaseChoice resources={resources} level={level} answer={answer} />
      {isOwn && <h3>Your wallet pays</h3>}
      {isOwn && (
        <p>
          Anchor and Cloud Wallet often pay by themselves. If yours does not, the node refuses the
          transaction, and nothing changes.
        </p>
      )}
      <p>
        <button onClick={() => answer({ by: 'wallet' })}>{`Go on with ${title}`}</button>
      </p>
    </>
  );
}

export function FeeQuestion({
  fee: { addedBy, payer, total, charges },
  answer,
}: {
  fee: Fee;
  answer(accepts: boolean): void;
}): JSX.Element {
  const isSigned = addedBy === 'wallet';
  return (
    <>
      <Notice
        mood="warning"
        title={`${isSigned ? 'Your wallet' : 'The resource provider'} asks ${payer} to pay ${total}.`}
      >
        <ul>
          {charges.map(({ text }) => (
            <li>{text}</li>
          ))}
        </ul>
      </Notice>
      <p>
        {isSigned
          ? 'Your wallet has signed with this fee included. The page sends the transaction only if you accept.'
          : 'You have not signed yet. The fee is part of the transaction, so it is paid only if the transaction succeeds.'}
      </p>
      <div class="buttons">
        <button class="primary" onClick={() => answer(true)}>
          Accept the fee
        </button>
        <button onClick={() => answer(false)}>Refuse the fee</button>
      </div>
    </>
  );
}
