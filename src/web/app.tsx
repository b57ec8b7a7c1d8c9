import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ComponentChildren, JSX } from 'preact';
import type { Warning } from '../index.js';
import { splitLevel } from '../internal.js';
import { clientFor, saveSetup } from './core/connection.js';
import { AppContext, useApp } from './core/context.js';
import { AccountPage } from './treasury/page.js';
import { HomePage } from './treasury/home.js';
import { InboxPage } from './lists/inbox.js';
import { NewPage, NewPageFor } from './compose/page.js';
import { ProposalPage } from './proposal/page.js';
import { SettingsPage } from './settings/page.js';
import { Notice } from './ui/basics.js';
import { inboxHref, parseRoute } from './core/routes.js';
import type { Route } from './core/routes.js';
import type { Setup } from './setup.js';
import { demoIdentity } from './wallets/sessions.js';
import { HistoryPage } from './treasury/history.js';
import { LedgerPage } from './treasury/ledger.js';
import { SetupPage } from './treasury/setup.js';
import { useSigning } from './wallets/use-signing.js';

const ACCOUNT_PAGES = new Map([
  ['inbox', InboxPage],
  ['account', AccountPage],
  ['queue', AccountPage],
  ['ledger', LedgerPage],
  ['history', HistoryPage],
  ['setup', SetupPage],
]);

function useFragment(): string {
  const [fragment, setFragment] = useState(location.hash);
  useEffect(() => {
    const follow = () => setFragment(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return fragment;
}

/** When the view changes, this resets the focus and the title, as loading a new page would. */
function Main({ children }: { children: ComponentChildren }): JSX.Element {
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${main.current?.querySelector('h1')?.textContent} · cyber.msig`;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);
  return (
    <main ref={main} tabIndex={-1}>
      {children}
    </main>
  );
}

function View({
  route: { page, names, hash },
  onSave,
  restart,
}: {
  route: Route;
  onSave: (setup: Setup) => void;
  restart: () => void;
}): JSX.Element {
  const { setup } = useApp();
  const [first, second] = names;
  // A browser may have written the @ of a permission as %40.
  const [account] = first?.toLowerCase().split(/@|%40/) ?? [];
  const OfAccount = ACCOUNT_PAGES.get(page);
  if (OfAccount && account) return <OfAccount account={account} />;
  if (page === 'proposal' && first && second !== undefined) {
    return (
      <ProposalPage id={{ proposer: first, proposal_name: second }} expectedHash={hash} restart={restart} />
    );
  }
  if (page === 'new') return account ? <NewPageFor account={account} form={second} /> : <NewPage />;
  return page === 'settings' ? <SettingsPage setup={setup} onSave={onSave} /> : <HomePage />;
}

function Connected({ setup, onSave }: { setup: Setup; onSave: (setup: Setup) => void }): JSX.Element {
  const [lag, setLag] = useState<Warning>();
  const client = useMemo(
    () => clientFor(setup, (warning) => warning.code === 'node_behind' && setLag(warning)),
    [],
  );
  const { dialogs, choose, ...signing } = useSigning(setup, client);
  const { identity } = signing;
  const [fragment, [start, setStart]] = [useFragment(), useState(0)];
  // The warning that the node is behind stays until the user leaves the view that was read from that node.
  useEffect(() => setLag(undefined), [fragment]);
  // Clicking a link to the current address fires no event, so the view is restarted here.
  const linkTo = (href: string) => ({ href, onClick: () => href === fragment && setStart(start + 1) });
  const signers = setup.served?.signers;
  return (
    <AppContext.Provider value={{ setup, client, isBehind: lag !== undefined, ...signing }}>
      <header>
        <nav aria-label="Pages">
          <a class="brand" {...linkTo('#/')}>
            cyber.msig
          </a>
          <a {...linkTo('#/')}>Treasuries</a>
          <a {...linkTo(identity ? inboxHref(splitLevel(identity.level).actor) : '#/')}>Inbox</a>
          <a {...linkTo('#/new')}>New proposal</a>
          <a href="#/settings">Settings</a>
          {signers ? (
            <label class="who">
              Act as{' '}
              <select
                value={identity?.level}
                onChange={(event) => choose(demoIdentity(event.currentTarget.value))}
              >
                {signers.map((level) => (
                  <option>{level}</option>
                ))}
              </select>
            </label>
          ) : (
            <button class="who small" onClick={signing.chooseWallet}>
              {identity ? `${identity.level}, with ${identity.title}` : 'Connect a wallet'}
            </button>
          )}
        </nav>
        <p class="node">
          {`Contract ${setup.contract} on ${signers ? 'the demo chain' : (setup.chain ?? 'the chain')}, read from ${setup.url}`}
          {setup.crossCheck && `. Second node: ${setup.crossCheck}`}
        </p>
        {lag && <Notice tone="warning" title={lag.text} />}
      </header>
      <Main key={`${fragment} ${start}`}>
        <View route={parseRoute(fragment)} onSave={onSave} restart={() => setStart(start + 1)} />
      </Main>
      {dialogs}
    </AppContext.Provider>
  );
}

export function App({ initial }: { initial: Setup | undefined }): JSX.Element {
  const [setup, setSetup] = useState(initial);
  const save = (next: Setup) => {
    saveSetup(next);
    if (parseRoute(location.hash).page === 'settings') location.hash = '#/';
    setSetup(next);
  };
  return setup ? (
    <Connected key={JSON.stringify(setup)} setup={setup} onSave={save} />
  ) : (
    <Main>
      <SettingsPage onSave={save} />
    </Main>
  );
}
