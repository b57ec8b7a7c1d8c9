import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { ChainName } from '../../index.js';
import { DEFAULT_CONTRACT, KNOWN_CHAINS } from '../../internal.js';
import { clientFor, setupFrom } from '../connection.js';
import { useTask } from '../context.js';
import { Field, Form, Problem, Waiting } from '../parts/basics.js';
import { ANCHOR_RELAY } from '../setup.js';
import type { Setup } from '../setup.js';

function Given({ url, contract, chain, crossCheck, history }: Setup): JSX.Element {
  return (
    <>
      <p>The command that serves this page chose these. To change one, start it again with that option.</p>
      <dl>
        <dt>Node</dt>
        <dd>
          <code>{`--url ${url}`}</code>
        </dd>
        <dt>Contract</dt>
        <dd>
          <code>{`--contract ${contract}`}</code>
        </dd>
        <dt>Chain</dt>
        <dd>
          {chain ? (
            <code>{`--chain ${chain}`}</code>
          ) : (
            <>
              Not checked. Add <code>--chain</code>.
            </>
          )}
        </dd>
        <dt>Second node</dt>
        <dd>
          {crossCheck ? (
            <code>{`--cross-check ${crossCheck}`}</code>
          ) : (
            <>
              None. Add <code>--cross-check</code>.
            </>
          )}
        </dd>
        <dt>History</dt>
        <dd>
          {history ? (
            <code>{`--history-url ${history}`}</code>
          ) : (
            <>
              None. Add <code>--history-url</code>.
            </>
          )}
        </dd>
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
            name="anchorRelay"
            label="Anchor's relay (optional)"
            hint={`By default ${ANCHOR_RELAY}.`}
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
