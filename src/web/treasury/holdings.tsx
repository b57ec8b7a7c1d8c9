import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Holdings } from '../../index.js';
import { KNOWN_TOKENS_ONLY, parseName, ramWords, STAKE_TITLES } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { FindingList } from '../examination/examination.js';
import { Field, Form, Notes, Problem } from '../ui/basics.js';

export function Tile({ figure, caption }: { figure: string; caption: string }): JSX.Element {
  return (
    <li>
      <b>{figure}</b>
      <span class="quiet">{caption}</span>
    </li>
  );
}

export function HoldingTiles(held: Holdings): JSX.Element {
  const { holdings, staked, ram, findings, notes } = held;
  return (
    <>
      <ul class="tiles">
        {holdings.map(({ contract, balance }) => (
          <Tile figure={balance} caption={contract} />
        ))}
        {staked.map(({ kind, balance }) => (
          <Tile figure={balance} caption={STAKE_TITLES[kind]} />
        ))}
      </ul>
      {holdings.length === 0 && <p>No balance was found.</p>}
      {ram && <p class="quiet">{`RAM: ${ramWords(held)}.`}</p>}
      <FindingList findings={findings} />
      <Notes notes={notes} />
    </>
  );
}

export function TokenList({
  account,
  tokens,
  onChange,
}: {
  account: string;
  tokens: string[];
  onChange(tokens: string[]): void;
}): JSX.Element {
  const { client } = useApp();
  const { isBusy, error, run } = useTask();
  const [typed, setTyped] = useState('');
  async function add(): Promise<void> {
    const next = [...new Set([...tokens, parseName(typed)])];
    await client.holdings(account, { tokens: next });
    onChange(next);
    setTyped('');
  }
  return (
    <details>
      <summary>Is a token missing?</summary>
      <p class="quiet">{KNOWN_TOKENS_ONLY}</p>
      <Form onSubmit={() => run(add)}>
        <div class="inline-form">
          <Field
            label="Token contract"
            required
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
          <button disabled={isBusy}>Add the token</button>
        </div>
      </Form>
      {Boolean(error) && <Problem error={error} />}
      <div class="buttons">
        {tokens.map((name) => (
          <button
            class="small"
            onClick={() => onChange(tokens.filter((each) => each !== name))}
          >{`Remove ${name}`}</button>
        ))}
      </div>
    </details>
  );
}
