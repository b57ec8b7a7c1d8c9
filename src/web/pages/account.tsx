import type { JSX } from 'preact';
import type { AccountControl, ProposalHistory, Summary, Tally } from '../../index.js';
import { count, linkWords } from '../../internal.js';
import { useApp, useLoad } from '../context.js';
import { Loaded, Notice, Section, Time } from '../parts/basics.js';
import { PastProposals, Summaries } from '../parts/lists.js';
import { Tree } from '../parts/weights.js';
import { inboxLink } from '../routes.js';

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
          {` ${notes.join(' ')} The command's history can look further back.`}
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
      <Section title="Who controls it">
        <Loaded from={control} text="Reading its permissions" show={(value) => <Control {...value} />} />
      </Section>
      {control.value && (
        <>
          <Section title="Open proposals">
            <OpenProposals account={control.value.account} />
          </Section>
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
        </>
      )}
    </>
  );
}

function OpenProposals({ account }: { account: string }): JSX.Element {
  const { client, isBehind } = useApp();
  const all = useLoad((progress) => client.list(undefined, progress));
  const show = (summaries: Summary[]) => {
    const own = summaries.filter(
      ({ proposer, declared }) =>
        proposer === account || declared.some((level) => actorOf(level) === account),
    );
    if (own.length > 0) return <Summaries entries={own} />;
    return (
      <p class="quiet">
        {isBehind ? (
          'The node showed none, but it is behind. Ask another one.'
        ) : (
          <>
            None is by this account or acts for it. You can <a href="#/new">make one</a>.
          </>
        )}
      </p>
    );
  };
  return <Loaded from={all} text="Looking for proposals" show={show} />;
}
