import type { JSX } from 'preact';
import type { AccountControl, ProposalHistory, Tally } from '../../index.js';
import { count, SUMMARIES_ARE_NOT_EFFECTS, splitLevel } from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { PastProposals } from '../lists/cards.js';
import { Loaded, Time } from '../ui/basics.js';
import { Frame, NoHistory } from './frame.js';

function membersOf({ members }: Tally): string[] {
  return members.flatMap((member) =>
    member.kind === 'account'
      ? [splitLevel(member.level).actor, ...(member.tally ? membersOf(member.tally) : [])]
      : [],
  );
}

function show([{ account, permissions }, { proposals, since, notes, defers }]: [
  AccountControl,
  ProposalHistory,
]): JSX.Element {
  const people = new Set([account, ...permissions.flatMap(({ tally }) => membersOf(tally))]);
  const past = proposals.filter(
    ({ outcome, proposer, events }) =>
      outcome !== 'open' &&
      (people.has(proposer) || events.some(({ by }) => people.has(splitLevel(by).actor))),
  );
  return (
    <>
      <p class="quiet">
        {since === null ? (
          'The history API returned no recent data.'
        ) : (
          <>
            {`This page lists the proposals that ${account} or one of its signers proposed, approved or ended. Found ${count(past.length, 'proposal')} since `}
            <Time time={since} />.
          </>
        )}
        {` ${notes.join(' ')} ${SUMMARIES_ARE_NOT_EFFECTS} To search further back, run "cyber-msig history" with --since.`}
      </p>
      <PastProposals timelines={past} defers={defers} />
    </>
  );
}

export function HistoryPage({ account }: { account: string }): JSX.Element {
  const { client, setup } = useApp();
  const past = useLoad(async () =>
    setup.history ? Promise.all([client.control(account), client.history()]) : null,
  );
  return (
    <Frame account={account} tab="Past proposals">
      <Loaded
        from={past}
        text="Reading the history"
        show={(value) => (value ? show(value) : <NoHistory of="proposals" />)}
      />
    </Frame>
  );
}
