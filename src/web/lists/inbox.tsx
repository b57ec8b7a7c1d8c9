import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { InboxEntry } from '../../index.js';
import { count, inboxGroups, inboxRemarks } from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { Account, Loaded, Section } from '../ui/basics.js';
import { Groups } from './cards.js';

export function InboxPage({ account }: { account: string }): JSX.Element {
  const { client, isBehind } = useApp();
  const [found, setFound] = useState<InboxEntry[]>([]);
  const inbox = useLoad((progress) => {
    setFound([]);
    return client.inbox(account, progress, (entry) => setFound((earlier) => [...earlier, entry]), {
      all: true,
    });
  });
  const memberships = useLoad(() => client.memberships(account));
  return (
    <>
      <h1>{`Inbox of ${account}`}</h1>
      <Section title="Proposals">
        <Groups groups={inboxGroups(inbox.value ?? found, account)} remarksOf={inboxRemarks} />
        <Loaded
          from={inbox}
          text="Looking for proposals"
          show={({ length }) => (
            <p class="quiet">
              {length > 0 ? (
                `That is all: ${count(length, 'proposal')}. `
              ) : isBehind ? (
                'The node showed none, but it is behind. Ask another one. '
              ) : (
                <>
                  {`Nothing waits for ${account}. You can `}
                  <a href="#/new">make a proposal</a>.{' '}
                </>
              )}
              <button class="small" onClick={inbox.retry}>
                Look again
              </button>
            </p>
          )}
        />
      </Section>
      <Section title="Multisigs that list this account">
        <Loaded
          from={memberships}
          text="Asking the node"
          show={(levels) =>
            levels?.length ? (
              <>
                <ul class="members">
                  {levels.map((level) => (
                    <li>
                      <Account name={level} />
                    </li>
                  ))}
                </ul>
                <p class="quiet">Anyone can list an account, without asking it.</p>
              </>
            ) : (
              <p class="quiet">
                {levels ? 'None does.' : 'This node does not tell.'} To see who controls an account,{' '}
                <a href="#/">look it up</a>.
              </p>
            )
          }
        />
      </Section>
    </>
  );
}
