// A treasury's overview. Each section loads separately, so that a slow history API does not delay the others.
import { useEffect } from 'preact/hooks';
import type { JSX } from 'preact';
import type { AccountControl, AccountFinding, Ledger } from '../../index.js';
import {
  count,
  MAX_SEEN,
  NO_BYPASS,
  openLinkWords,
  permissionWords,
  recentPayments,
  tokensSeen,
} from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { ledgerHref, newHref, setupHref } from '../core/routes.js';
import { useTreasuries } from '../core/treasuries.js';
import { FindingList } from '../examination/examination.js';
import { Queue } from '../lists/queue.js';
import { Loaded, Notice, Problem, Section } from '../ui/basics.js';
import { Tree } from '../ui/weights.js';
import { Frame, NoHistory } from './frame.js';
import { HoldingTiles, TokenList } from './holdings.js';
import { LedgerCoverage, Transfers } from './transfers.js';

function Payments({ ledger }: { ledger: Ledger }): JSX.Element {
  return (
    <>
      <Transfers account={ledger.account} entries={recentPayments(ledger)} />
      <LedgerCoverage ledger={ledger} />
      <p>
        <a href={ledgerHref(ledger.account)}>Open the ledger</a>
      </p>
    </>
  );
}

function Control(control: AccountControl): JSX.Element {
  const open = openLinkWords(control);
  return (
    <>
      {control.permissions.map((each) => (
        <div class="permission">
          <Tree tally={each.tally} />
          <p class="quiet">{permissionWords(each)}</p>
        </div>
      ))}
      {open && <p>{open}</p>}
    </>
  );
}

function CheckUp({ account, findings }: { account: string; findings: AccountFinding[] }): JSX.Element {
  const has = (wanted: AccountFinding['code']) => findings.some(({ code }) => code === wanted);
  return (
    <>
      {findings.length > 0 ? <FindingList findings={findings} /> : <Notice tone="good" title={NO_BYPASS} />}
      <div class="buttons">
        {(has('not_a_multisig') || has('owner_bypass')) && (
          <a class="button" href={setupHref(account)}>
            {has('not_a_multisig') ? 'Make this account a multisig' : 'Finish the setup'}
          </a>
        )}
        <a class="button" href={newHref(account, 'members')}>
          Edit signers
        </a>
      </div>
    </>
  );
}

export function AccountPage({ account }: { account: string }): JSX.Element {
  const { client, setup } = useApp();
  const treasuries = useTreasuries();
  const { isSaved, tokens, seen } = treasuries.of(account);
  const control = useLoad(() => client.control(account));
  const findings = useLoad(() => client.checkUp(account));
  const queue = useLoad((progress) => client.queue(account, progress, { expired: true }));
  const ledger = useLoad(async () => (setup.history ? client.ledger(account) : null));
  // A token stays in the list after its transfers have left the period that the ledger covers.
  const all = [...new Set([...tokensSeen(queue.value, ledger.value), ...seen])];
  const holdings = useLoad(
    () => client.holdings(account, { tokens, seen: all }),
    [String(tokens), String(all.toSorted())],
  );
  useEffect(() => {
    if (control.value) treasuries.change(account, { seen: all.slice(0, MAX_SEEN) });
  }, [control.value, queue.value, ledger.value]);

  if (control.error) {
    return (
      <>
        <h1>{account}</h1>
        <Problem
          error={control.error}
          retry={() => [control, findings, queue, ledger, holdings].forEach((each) => each.retry())}
        />
      </>
    );
  }
  const dangers = findings.value?.filter(({ severity }) => severity === 'danger').length ?? 0;
  const saveButton = control.value && (
    <button class="small" onClick={() => treasuries.change(account, { isSaved: !isSaved })}>
      {isSaved ? 'Remove from my treasuries' : 'Add to my treasuries'}
    </button>
  );
  return (
    <Frame account={account} tab="Overview" aside={saveButton}>
      {dangers > 0 && (
        <Notice
          tone="bad"
          title={`The check-up of who controls ${account} found ${count(dangers, 'danger')}. `}
        >
          <button class="small" onClick={() => document.querySelector('.control')?.scrollIntoView()}>
            Show
          </button>
        </Notice>
      )}
      <Section title="Holdings">
        <Loaded from={holdings} text="Reading the balances" show={(value) => <HoldingTiles {...value} />} />
        <TokenList
          account={account}
          tokens={tokens}
          onChange={(next) => treasuries.change(account, { tokens: next })}
        />
      </Section>
      <Section title="Proposal queue">
        <Loaded
          from={queue}
          text="Looking for proposals"
          show={(entries) => <Queue account={account} entries={entries} />}
        />
      </Section>
      <Section title="Recent payments">
        <Loaded
          from={ledger}
          text="Reading the history"
          show={(value) => (value ? <Payments ledger={value} /> : <NoHistory of="payments" />)}
        />
      </Section>
      <div class="control">
        <Section title="Who controls this account">
          <Loaded
            from={findings}
            text="Checking who controls the account"
            show={(value) => <CheckUp account={account} findings={value} />}
          />
          <Loaded
            from={control}
            text="Reading the account's permissions"
            show={(value) => <Control {...value} />}
          />
        </Section>
      </div>
    </Frame>
  );
}
