// A ledger's transfers, and the notes on what the ledger covers.
import type { JSX } from 'preact';
import type { Ledger, LedgerEntry } from '../../index.js';
import { ledgerWarnings, periodWords, proposalWords, signedQuantity } from '../../internal.js';
import { Account, Notes, Notice, Tag, Time } from '../ui/basics.js';

function Transfer({ account, entry }: { account: string; entry: LedgerEntry }): JSX.Element {
  const { time, from, to, contract, memo, transaction_id, without_proposal: mark, notes } = entry;
  const change = signedQuantity(account, entry);
  const isOut = from === account;
  const proposal = proposalWords(entry);
  return (
    <li>
      <div>
        <div class="member">
          <span>
            {isOut ? 'To ' : 'From '}
            <Account name={isOut ? to : from} />
          </span>
          {mark && <Tag tone="bad">paid without a proposal</Tag>}
          {mark === null && <Tag tone="warning">cannot tell if it was proposed</Tag>}
          {memo && <q>{memo}</q>}
        </div>
        <p class="quiet">
          <Time time={time} />
          {proposal && ` · ${proposal}`}
        </p>
        {notes.map((note) => (
          <p class="warned">{note}</p>
        ))}
        <details>
          <summary>Transaction</summary>
          <code>{transaction_id}</code>
        </details>
      </div>
      <div class="figure">
        <b class={isOut ? '' : 'in'}>{isOut ? change : `+${change}`}</b>
        <span class="quiet name">{contract}</span>
      </div>
    </li>
  );
}

export function Transfers({
  account,
  entries,
}: {
  account: string;
  entries: readonly LedgerEntry[];
}): JSX.Element {
  if (entries.length === 0) return <p>The history API shows no transfers in this period.</p>;
  return (
    <ul class="transfers">
      {entries.map((entry) => (
        <Transfer account={account} entry={entry} />
      ))}
    </ul>
  );
}

export function LedgerCoverage({ ledger }: { ledger: Ledger }): JSX.Element {
  return (
    <>
      {ledgerWarnings(ledger).map((text) => (
        <Notice tone="warning" title={text} />
      ))}
      <Notes notes={[periodWords(ledger), ...ledger.notes]} />
    </>
  );
}
