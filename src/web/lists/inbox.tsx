import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { InboxEntry } from '../../index.js';
import { EMPTY_BUT_BEHIND, count, inboxGroups, inboxRemarks } from '../../internal.js';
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
                `Found ${count(length, 'proposal')}. `
              ) : isBehind ? (
                `${EMPTY_BUT_BEHIND} `
              ) : (
                <>
                  {`No proposals are waiting for ${account}. You can `}
                  <a href="#/new">make a proposal</a>.{' '}
                </>
              )}
              <button class="small" onClick={inbox.retry}>
                Refresh
              </button>
            </p>
          )}
        />
      </Section>
      <Section title="Multisigs that list this account as a signer">
        <Loaded
          from={memberships}
          text="Looking for multisigs"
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
                <p class="quiet">Anyone can list an account as a signer without its consent.</p>
              </>
            ) : (
              <p class="quiet">
                {levels ? 'No multisig lists this account.' : 'This node does not provide this list.'} To see
                who controls an account, <a href="#/">look it up</a>.
              </p>
            )
          }
        />
      </Section>
    </>
  );
}
