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
            {otherwise}. Add <code>{flag}</code>.
          </>
        )}
      </dd>
    </>
  );
}

function Given({ url, contract, chain, crossCheck, history, resourceProvider, maxFee }: Setup): JSX.Element {
  return (
    <>
      <p>The command that serves this page chose these. To change one, start it again with that option.</p>
      <dl>
        <Option title="Node" flag="--url" value={url} />
        <Option title="Contract" flag="--contract" value={contract} />
        <Option title="Chain" flag="--chain" value={chain} otherwise="Not checked" />
        <Option title="Second node" flag="--cross-check" value={crossCheck} />
        <Option title="History" flag="--history-url" value={history} />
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
        <Given {...setup} />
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
        The page asks only the nodes that you name here. They are kept in this browser, and no link can change
        them.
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
            label="Node"
            hint="It must allow requests from other sites (CORS)."
            defaultValue={kept?.url ?? known?.url}
            required
          />
          <Field
            name="contract"
            label="Contract"
            defaultValue={kept?.contract ?? known?.contract ?? DEFAULT_CONTRACT}
            required
          />
          <Field
            name="crossCheck"
            label="Second node (optional)"
            hint="Run by someone else. Both must agree before you approve."
            defaultValue={kept?.crossCheck}
          />
          <Field
            name="history"
            label="History source (optional)"
            hint="A Hyperion, or a node with the trace API."
            defaultValue={kept?.history}
          />
          <Field
            name="resourceProvider"
            label="Resource provider (optional)"
            hint="Offered when you lack CPU, NET or RAM. It is contacted only if you choose it then."
            defaultValue={kept?.resourceProvider ?? (known && knownProvider(known.id))}
          />
          <Field
            name="maxFee"
            label="Limit for fees (optional)"
            hint={`The most that a provider or a wallet may charge for one transaction. By default ${DEFAULT_MAX_FEE} of the chain's token.`}
            defaultValue={kept?.maxFee}
          />
          <Field
            name="anchorRelay"
            label="Anchor's relay (optional)"
            hint={`WebAuth uses it too. By default ${ANCHOR_RELAY}.`}
            defaultValue={kept?.anchorRelay}
          />
          <Field
            name="cloudWallet"
            label="Cloud Wallet's address (optional)"
            hint="By default its own, which serves WAX."
            defaultValue={kept?.cloudWallet}
          />
        </div>
        <button class="primary" disabled={isBusy}>
          Save
        </button>
      </Form>
      {isBusy && <Waiting text="Asking the node" />}
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}
