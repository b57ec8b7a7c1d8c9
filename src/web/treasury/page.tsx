import type { JSX } from 'preact';
import type { AccountControl, ProposalHistory, QueueEntry, Tally } from '../../index.js';
import { count, linkWords, PAST_SUMMARIES, queueGroups, queueRemarks } from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { Loaded, Notice, Section, Time } from '../ui/basics.js';
import { Groups, PastProposals } from '../lists/cards.js';
import { Tree } from '../ui/weights.js';
import { inboxLink } from '../core/routes.js';

const actorOf = (level: string): string => level.split('@')[0] as string;

function membersOf({ members }: Tally): string[] {
  return members.flatMap((member) =>
    member.kind === 'account'
      ? [actorOf(member.level), ...(member.tally ? membersOf(member.tally) : [])]
      : [],
  );
}

function Control({
  permissions,
  privileged,
  open_links: open,
  is_whole: isWhole,
  account,
}: AccountControl): JSX.Element {
  return (
    <>
      {privileged && (
        <Notice mood="warning" title={`${account} is privileged: its code can act for any account.`} />
      )}
      {permissions.map(({ tally, parent, links }) => (
        <div class="permission">
          <Tree tally={tally} />
          <p class="quiet">
            {parent ? `Under ${parent}.` : 'It can change every other permission.'}
            {links.length > 0 && ` Signs ${links.map(linkWords).join(', ')}.`}
          </p>
        </div>
      ))}
      {open.length > 0 && <p>{`Any of them signs ${open.map(linkWords).join(', ')}.`}</p>}
      {!isWhole && <Notice mood="warning" title="It has too many members to show who stands behind each." />}
    </>
  );
}

function Past({ control }: { control: AccountControl }): JSX.Element {
  const { client } = useApp();
  const history = useLoad(() => client.history());
  const people = new Set([control.account, ...control.permissions.flatMap(({ tally }) => membersOf(tally))]);
  const show = ({ proposals, since, notes, defers }: ProposalHistory) => {
    const past = proposals.filter(
      ({ outcome, proposer, events }) =>
        outcome !== 'open' && (people.has(proposer) || events.some(({ by }) => people.has(actorOf(by)))),
    );
    return (
      <>
        <PastProposals timelines={past} defers={defers} />
        <p class="quiet">
          {since === null ? (
            'The source has nothing of the recent past.'
          ) : (
            <>
              {`${count(past.length, 'proposal')} in which the account or a member had a part ended since `}
              <Time time={since} />.
            </>
          )}
          {` ${notes.join(' ')} ${PAST_SUMMARIES} The command's history can look further back.`}
        </p>
      </>
    );
  };
  return <Loaded from={history} text="Reading the history" show={show} />;
}

export function AccountPage({ account }: { account: string }): JSX.Element {
  const { client, setup } = useApp();
  const control = useLoad(() => client.control(account));
  return (
    <>
      <h1>{`Account ${account}`}</h1>
      <p>
        <a href={inboxLink(account)}>See its inbox</a>
      </p>
      {!control.error && (
        <Section title="Open proposals">
          <Queue account={account} />
        </Section>
      )}
      <Section title="Who controls it">
        <Loaded from={control} text="Reading its permissions" show={(value) => <Control {...value} />} />
      </Section>
      {control.value && (
        <Section title="History">
          {setup.history ? (
            <Past control={control.value} />
          ) : (
            <p class="quiet">
              A node forgets a proposal when it ends. Name a history source under{' '}
              <a href="#/settings">Settings</a> to see past ones.
            </p>
          )}
        </Section>
      )}
    </>
  );
}

function Queue({ account }: { account: string }): JSX.Element {
  const { client, isBehind } = useApp();
  const queue = useLoad((progress) => client.queue(account, progress));
  const show = (entries: QueueEntry[]) => {
    if (entries.length > 0) return <Groups groups={queueGroups(entries, account)} remarksOf={queueRemarks} />;
    return (
      <p class="quiet">
        {isBehind ? (
          'The node showed none, but it is behind. Ask another one.'
        ) : (
          <>
            {`No open proposal acts for ${account}. You can `}
            <a href="#/new">make one</a>.
          </>
        )}
      </p>
    );
  };
  return <Loaded from={queue} text="Looking for proposals" show={show} />;
}
