// The signing dialog's two questions about resources: who pays for what is missing, and whether to accept a fee.
import type { Action } from '@wharfkit/antelope';
import type { JSX } from 'preact';
import type { Fee, RefusedError, ResourceCheck } from '../../index.js';
import {
  capitalized,
  isAboutResources,
  parseLevel,
  purchaseCommand,
  refused,
  splitLevel,
} from '../../internal.js';
import type { SigningRequestWallet } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Copyable, Field, Form, Notice, Problem } from '../ui/basics.js';
import { mayBeXpr } from '../setup.js';
import type { PurchaseProgress, Payment } from './attempt.js';

type Choice = { answer(payment: Payment): void };

function ProviderChoice({ answer }: Choice): JSX.Element {
  const { resourceProvider, served } = useApp().setup;
  const how = served ? 'restart "cyber-msig web" with --resource-provider' : 'enter its URL under Settings';
  return (
    <li>
      {resourceProvider && (
        <button class="primary" onClick={() => answer({ by: 'provider' })}>
          Ask the provider
        </button>
      )}
      <p>
        {resourceProvider
          ? `This sends the unsigned transaction to ${resourceProvider}, a third-party resource provider. If the provider charges a fee, you can accept or refuse the fee before you sign.`
          : `A resource provider may be able to pay for you, but none is set. To use a provider, ${how}.`}
      </p>
    </li>
  );
}

function PayerChoice({ actions, answer }: Choice & { actions: Action[] }): JSX.Element {
  const { client, setup } = useApp();
  const { isBusy, error, run } = useTask();
  const choose = (read: (name: string) => string) =>
    run(async () => {
      const payer = parseLevel(read('payer').trim());
      const { shortages } = await client.checkResources(actions, { payer });
      const missing = shortages.filter(({ resource }) => resource !== 'RAM').map(({ text }) => text);
      if (missing.length > 0) {
        throw refused('limit_exceeded', `${payer} cannot pay for this transaction.`, missing);
      }
      answer({ by: 'payer', payer, wallet: (read('wallet') || 'anchor') as SigningRequestWallet });
    });
  return (
    <li>
      <details>
        <summary>Let another account pay for CPU and NET</summary>
        <p>You sign first. The page then shows a signing request, which the payer can sign on any device.</p>
        <Form onSubmit={choose}>
          <Field name="payer" label="Payer" hint="For example, ann or ann@active." maxLength={25} required />
          {mayBeXpr(setup) && (
            <div class="field">
              <label for="payer-wallet">Payer's wallet</label>
              <select id="payer-wallet" name="wallet">
                <option value="anchor">Anchor</option>
                <option value="webauth">WebAuth</option>
              </select>
            </div>
          )}
          <button disabled={isBusy}>Use this payer</button>
        </Form>
        {Boolean(error) && <Problem error={error} />}
      </details>
    </li>
  );
}

/**
 * Shows a command instead of a button if there is no `answer`, or if the connected permission may not sign the
 * purchase.
 */
function PurchaseChoice({
  resources: { purchase, whyNoPurchase },
  answer,
}: Partial<Choice> & { resources: ResourceCheck }): JSX.Element | null {
  const { identity } = useApp();
  if (!purchase) {
    return whyNoPurchase ? (
      <li>
        <p>{whyNoPurchase}</p>
      </li>
    ) : null;
  }
  return answer && purchase.signer === identity?.level ? (
    <li>
      <button onClick={() => answer({ by: 'purchase', purchase })}>Buy resources</button>
      <p>{`${capitalized(purchase.text)}. The purchase is a separate transaction, which you sign first.`}</p>
    </li>
  ) : (
    <li>
      <details>
        <summary>{`Buy resources as ${purchase.signer}`}</summary>
        <p>{`${capitalized(purchase.text)}. Make this purchase in your wallet, or with this command:`}</p>
        <Copyable label="the purchase" text={purchaseCommand(purchase)} />
      </details>
    </li>
  );
}

function WalletChoice({ answer, isFirst }: Choice & { isFirst: boolean }): JSX.Element {
  const { title, kind } = useApp().identity ?? {};
  const hint = kind ? `${title} often pays for CPU and NET by itself. ` : '';
  return (
    <li>
      <button
        class={isFirst ? 'primary' : ''}
        onClick={() => answer({ by: 'wallet' })}
      >{`Continue with ${title}`}</button>
      <p>{`${hint}If resources are still missing, the node refuses the transaction and nothing changes.`}</p>
    </li>
  );
}

/** The account that is short of RAM, if it is not the signer's own account. */
function useOtherAccountShortOfRam({ shortages }: ResourceCheck): string | undefined {
  const { actor } = splitLevel(useApp().identity?.level ?? '');
  return shortages.find(({ account }) => account !== actor)?.account;
}

function Shortages({ resources }: { resources: ResourceCheck }): JSX.Element | null {
  const other = useOtherAccountShortOfRam(resources);
  return resources.shortages.length === 0 ? null : (
    <Notice tone="warning" title="There are not enough resources for this transaction.">
      {resources.shortages.map(({ text }) => (
        <p>{text}</p>
      ))}
      {other && (
        <p>{`The RAM is charged to ${other}, and not to you. Ask ${other} to buy more, and then try again.`}</p>
      )}
    </Notice>
  );
}

/** Shown to a user who signs elsewhere, and so cannot choose a way to pay on this page. */
export function ShortageNotice({ resources }: { resources: ResourceCheck }): JSX.Element {
  return (
    <>
      <Shortages resources={resources} />
      <ul class="ways">
        {resources.shortages.some(({ resource }) => resource !== 'RAM') && (
          <li>
            <p>
              Your wallet may pay for CPU and NET. If it does not, connect the wallet to this page. You can
              then use a resource provider or let another account pay.
            </p>
          </li>
        )}
        <PurchaseChoice resources={resources} />
      </ul>
    </>
  );
}

/** @param refusal The error from the last way to pay that the user tried. */
export function ShortageQuestion({
  actions,
  resources,
  refusal,
  answer,
}: Choice & { actions: Action[]; resources: ResourceCheck; refusal?: RefusedError }): JSX.Element {
  const { shortages } = resources;
  const lacksBandwidth = shortages.length === 0 || shortages.some(({ resource }) => resource !== 'RAM');
  const isOwn = !useOtherAccountShortOfRam(resources) || lacksBandwidth;
  // Cloud Wallet always tries to pay, and the action that it adds would invalidate a provider's signature.
  const { identity, client } = useApp();
  const isCloudWallet = identity?.kind === 'cloudwallet';
  // Outside the multisig contract, a payer would have to sign eosio.null::nonce.
  // That has no ABI, so no wallet can show it.
  const takesPayer = actions[0]?.account.equals(client.contract);
  return (
    <>
      {refusal && isAboutResources(refusal) && (
        <Notice tone="bad" title="The node refused the transaction for lack of resources.">
          <p>{`The node's error: ${refusal.message}`}</p>
        </Notice>
      )}
      {refusal && !isAboutResources(refusal) && <Problem error={refusal} />}
      {refusal?.code !== 'provider_refused' && <Shortages resources={resources} />}
      <ul class="ways">
        {isOwn && !isCloudWallet && <ProviderChoice answer={answer} />}
        <WalletChoice answer={answer} isFirst={isCloudWallet} />
        <PurchaseChoice resources={resources} answer={answer} />
        {lacksBandwidth && takesPayer && <PayerChoice actions={actions} answer={answer} />}
      </ul>
    </>
  );
}

export function PurchaseNotice({
  purchase,
  receipt,
  title,
}: PurchaseProgress & { title: string }): JSX.Element {
  const heading = !receipt
    ? `This transaction only buys resources. "${title}" has not been sent yet.`
    : receipt.confirmed
      ? 'The purchase is done.'
      : 'The purchase was sent, but is not confirmed.';
  return (
    <Notice tone={!receipt ? 'plain' : receipt.confirmed ? 'good' : 'warning'} title={heading}>
      <p>{`${capitalized(purchase.text)}.`}</p>
      {receipt && (
        <p>
          Transaction <code>{receipt.transactionId}</code>
        </p>
      )}
    </Notice>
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
        tone="warning"
        title={`${isSigned ? 'Your wallet' : 'The resource provider'} asks ${payer} to pay ${total}.`}
      >
        {charges.map(({ text }) => (
          <p>{text}</p>
        ))}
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
