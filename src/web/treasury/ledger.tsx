import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import { ledgerCsv } from '../../index.js';
import type { Ledger, LedgerTotal } from '../../index.js';
import { useApp, useLoad, useTask } from '../core/context.js';
import { Field, Form, Loaded, Problem, Section } from '../ui/basics.js';
import { Chart } from './chart.js';
import { Frame, NoHistory } from './frame.js';
import { LedgerCoverage, Transfers } from './transfers.js';

// Anyone can send a treasury any number of transfers, in any number of tokens.
const TRANSFERS_AT_A_TIME = 100;
const TOKENS_AT_A_TIME = 6;

async function download(ledger: Ledger): Promise<void> {
  // Without the byte order mark, Excel misreads a memo that is not ASCII.
  const file = new Blob(['\ufeff', await ledgerCsv(ledger)], { type: 'text/csv' });
  const period = [ledger.since, ledger.until].map((time) => time?.slice(0, 16).replace(':', '') ?? 'unknown');
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: `${ledger.account} ${period.join(' to ')}.csv`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function Total({ ledger, total }: { ledger: Ledger; total: LedgerTotal }): JSX.Element {
  const { contract, received, paid, change, warning } = total;
  return (
    <li>
      <h3>
        {change.split(' ')[1]} <span class="quiet name">{contract}</span>
      </h3>
      {warning && <p class="warned">{warning}</p>}
      <dl class="sums">
        <dt>Received</dt>
        <dd>{received}</dd>
        <dt>Paid</dt>
        <dd>{paid}</dd>
        <dt>Net change</dt>
        <dd>
          <b>{change.replace(/^(?!-)/, '+')}</b>
        </dd>
      </dl>
      <Chart ledger={ledger} total={total} />
    </li>
  );
}

function useMore(all: number, step: number): [shown: number, button: JSX.Element | false] {
  const [shown, setShown] = useState(step);
  const button = (
    <p>
      <button
        class="small"
        onClick={() => setShown(shown + step)}
      >{`Show more (${all - shown} left)`}</button>
    </p>
  );
  return [shown, all > shown && button];
}

function LedgerView({ ledger }: { ledger: Ledger }): JSX.Element {
  const { account, totals, transfers } = ledger;
  const [tokens, moreTokens] = useMore(totals.length, TOKENS_AT_A_TIME);
  const [rows, moreRows] = useMore(transfers.length, TRANSFERS_AT_A_TIME);
  const { error, run } = useTask();
  return (
    <>
      <ul class="totals">
        {totals.slice(0, tokens).map((total) => (
          <Total ledger={ledger} total={total} />
        ))}
      </ul>
      {moreTokens}
      <LedgerCoverage ledger={ledger} />
      <Section title={`Transfers (${transfers.length}), oldest first`}>
        <p>
          <button onClick={() => run(() => download(ledger))}>Download as CSV</button>
        </p>
        {Boolean(error) && <Problem error={error} />}
        <Transfers account={account} entries={transfers.slice(0, rows)} />
        {moreRows}
      </Section>
    </>
  );
}

function Search({ account }: { account: string }): JSX.Element {
  const { client } = useApp();
  const [query, setQuery] = useState<{ since?: string }>({});
  const ledger = useLoad(() => client.ledger(account, query), [query]);
  return (
    <>
      <Form onSubmit={(read) => setQuery({ since: read('since').trim() || undefined })}>
        <div class="inline-form">
          <Field
            name="since"
            label="Since"
            hint={`A date such as ${new Date().toISOString().slice(0, 8)}01, or a duration such as 2h or 90d.`}
          />
          <button>Show</button>
        </div>
      </Form>
      <Loaded from={ledger} text="Reading the history" show={(value) => <LedgerView ledger={value} />} />
    </>
  );
}

export function LedgerPage({ account }: { account: string }): JSX.Element {
  return (
    <Frame account={account} tab="Ledger">
      {useApp().setup.history ? <Search account={account} /> : <NoHistory of="payments" />}
    </Frame>
  );
}
