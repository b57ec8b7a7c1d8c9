import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { ChainName } from '../../index.js';
import { DEFAULT_CONTRACT, DEFAULT_MAX_FEE, KNOWN_CHAINS, knownProvider } from '../../internal.js';
import { clientFor, setupFrom } from '../core/connection.js';
import { useTask } from '../core/context.js';
import { Field, Form, Problem, Waiting } from '../ui/basics.js';
import { ANCHOR_RELAY } from '../setup.js';
import type { Setup } from '../setup.js';

function Option({
  title,
  flag,
  value,
  otherwise = 'None',
}: {
  title: string;
  flag: string;
  value?: string;
  otherwise?: string;
}): JSX.Element {
  return (
    <>
      <dt>{title}</dt>
      <dd>
        {value ? (
          <code>{`${flag} ${value}`}</code>
        ) : (
          <>
            {otherwise}. Set this with <code>{flag}</code>.
          </>
        )}
      </dd>
    </>
  );
}

function ServedSettings({
  url,
  contract,
  chain,
  crossCheck,
  history,
  resourceProvider,
  maxFee,
}: Setup): JSX.Element {
  return (
    <>
      <p>
        These settings come from <code>cyber-msig web</code>, the command that serves this page. To change a
        setting, restart the command with the option shown.
      </p>
      <dl>
        <Option title="Node URL" flag="--url" value={url} />
        <Option title="Multisig contract" flag="--contract" value={contract} />
        <Option title="Chain" flag="--chain" value={chain} otherwise="Not checked" />
        <Option title="Second node" flag="--cross-check" value={crossCheck} />
        <Option title="History API" flag="--history-url" value={history} />
        <Option title="Resource provider" flag="--resource-provider" value={resourceProvider} />
        <Option title="Limit for fees" flag="--max-fee" value={maxFee ?? DEFAULT_MAX_FEE} />
      </dl>
    </>
  );
}

export function SettingsPage({
  setup,
  onSave,
}: {
  setup?: Setup;
  onSave: (setup: Setup) => void;
}): JSX.Element {
  const [chain, setChain] = useState<ChainName | ''>(setup?.chain ?? '');
  const { isBusy, error, run } = useTask();
  if (setup?.served) {
    return (
      <>
        <h1>Settings</h1>
        <ServedSettings {...setup} />
      </>
    );
  }
  const kept = (setup?.chain ?? '') === chain ? setup : undefined;
  const known = chain ? KNOWN_CHAINS[chain] : undefined;
  const save = (read: (name: string) => string) =>
    run(async () => {
      const next = setupFrom(read);
      await clientFor(next).chainId();
      onSave(next);
    });
  return (
    <>
      <h1>Settings</h1>
      <p>
        This page reads the chain only from the nodes that you enter here. The settings are stored in this
        browser, and opening a link cannot change them.
      </p>
      <Form onSubmit={save}>
        <div class="field">
          <label for="chain">Chain</label>
          <select
            id="chain"
            name="chain"
            value={chain}
            onChange={(event) => setChain(event.currentTarget.value as ChainName)}
          >
            <option value="">Another chain</option>
            {Object.keys(KNOWN_CHAINS).map((name) => (
              <option>{name}</option>
            ))}
          </select>
        </div>
        <div class="fields" key={chain}>
          <Field
            name="url"
            label="Node URL"
            hint="The chain's API endpoint. It must allow requests from other sites (CORS)."
            defaultValue={kept?.url ?? known?.url}
            required
          />
          <Field
            name="contract"
            label="Multisig contract"
            hint="The account on which the multisig contract is deployed."
            defaultValue={kept?.contract ?? known?.contract ?? DEFAULT_CONTRACT}
            required
          />
          <Field
            name="crossCheck"
            label="Second node (optional)"
            hint="The URL of a node that someone else runs. You can approve a proposal only if both nodes agree about it."
            defaultValue={kept?.crossCheck}
          />
          <Field
            name="history"
            label="History API (optional)"
            hint="The URL of a Hyperion server, or of a node with the trace API. Needed for past payments and proposals."
            defaultValue={kept?.history}
          />
          <Field
            name="resourceProvider"
            label="Resource provider (optional)"
            hint="The URL of a service that can pay when you are short of CPU, NET or RAM. The page contacts it only when you ask."
            defaultValue={kept?.resourceProvider ?? (known && knownProvider(known.id))}
          />
          <Field
            name="maxFee"
            label="Limit for fees (optional)"
            hint={`The most that a resource provider or a wallet may charge for one transaction. The default is ${DEFAULT_MAX_FEE} of the chain's token.`}
            defaultValue={kept?.maxFee}
          />
          <Field
            name="anchorRelay"
            label="Anchor's relay (optional)"
            hint={`The server through which this page reaches Anchor and WebAuth. The default is ${ANCHOR_RELAY}.`}
            defaultValue={kept?.anchorRelay}
          />
          <Field
            name="cloudWallet"
            label="Cloud Wallet URL (optional)"
            hint="Leave this empty to use the standard Cloud Wallet, which works on WAX."
            defaultValue={kept?.cloudWallet}
          />
        </div>
        <button class="primary" disabled={isBusy}>
          Save
        </button>
      </Form>
      {isBusy && <Waiting text="Connecting to the node" />}
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}
