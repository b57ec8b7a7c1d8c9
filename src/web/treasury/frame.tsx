// What every page of a treasury has: its name, its buttons and its tabs.
import type { ComponentChildren, JSX } from 'preact';
import { useApp } from '../core/context.js';
import { accountLink, historyLink, inboxLink, ledgerLink, newLink } from '../core/routes.js';

const TABS = { Overview: accountLink, Ledger: ledgerLink, 'Past proposals': historyLink };

interface Props {
  account: string;
  tab: keyof typeof TABS;
  /** Stands beside the name. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Frame({ account, tab, aside, children }: Props): JSX.Element {
  return (
    <>
      <div class="heading">
        <h1>{tab === 'Overview' ? account : `${tab} of ${account}`}</h1>
        {aside}
        <span class="tools">
          <a class="button primary" href={newLink(account, 'transfer')}>
            New payment
          </a>
          <a class="button" href={newLink(account, 'call')}>
            Call a contract
          </a>
        </span>
      </div>
      <nav class="tabs" aria-label={`Pages of ${account}`}>
        {Object.entries(TABS).map(([title, link]) => (
          <a href={link(account)} aria-current={title === tab ? 'page' : undefined}>
            {title}
          </a>
        ))}
        <a href={inboxLink(account)}>Its inbox</a>
      </nav>
      {children}
    </>
  );
}

export function NoHistory({ of }: { of: string }): JSX.Element {
  const { served } = useApp().setup;
  return (
    <p class="quiet">
      {`A node keeps no past ${of}. To see them, `}
      {served ? (
        'start the command that serves this page with --history-url.'
      ) : (
        <>
          name a history source under <a href="#/settings">Settings</a>.
        </>
      )}
    </p>
  );
}
