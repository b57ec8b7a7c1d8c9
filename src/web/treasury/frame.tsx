// The heading, buttons and tabs that all pages of a treasury share.
import type { ComponentChildren, JSX } from 'preact';
import { useApp } from '../core/context.js';
import { accountHref, historyHref, inboxHref, ledgerHref, newHref } from '../core/routes.js';

const TABS = { Overview: accountHref, Ledger: ledgerHref, 'Past proposals': historyHref };

interface Props {
  account: string;
  tab: keyof typeof TABS;
  /** Shown beside the heading. */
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
          <a class="button primary" href={newHref(account, 'transfer')}>
            New payment
          </a>
          <a class="button" href={newHref(account, 'call')}>
            Call a contract
          </a>
        </span>
      </div>
      <nav class="tabs" aria-label={`Pages of ${account}`}>
        {Object.entries(TABS).map(([title, hrefOf]) => (
          <a href={hrefOf(account)} aria-current={title === tab ? 'page' : undefined}>
            {title}
          </a>
        ))}
        <a href={inboxHref(account)}>{`Inbox of ${account}`}</a>
      </nav>
      {children}
    </>
  );
}

export function NoHistory({ of }: { of: string }): JSX.Element {
  const { served } = useApp().setup;
  return (
    <p class="quiet">
      {`Past ${of} can only be read from a history API. To see them, `}
      {served ? (
        'restart "cyber-msig web" with --history-url.'
      ) : (
        <>
          enter a history API under <a href="#/settings">Settings</a>.
        </>
      )}
    </p>
  );
}
