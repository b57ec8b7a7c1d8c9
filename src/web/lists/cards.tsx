import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { QueueEntry, State, Summary, Timeline } from '../../index.js';
import { capitalized, listed, NOT_A_REVIEW } from '../../internal.js';
import type { Group } from '../../internal.js';
import { ProposeAgain } from '../compose/again.js';
import { proposalLink } from '../core/routes.js';
import { Tag, Time, WithTimes } from '../ui/basics.js';
import type { Mood } from '../ui/basics.js';
import { Bar } from '../ui/weights.js';

export const STATE_MOODS: Record<State, Mood> = {
  pending: 'plain',
  waiting: 'warning',
  ready: 'good',
  expired: 'bad',
};

type Entry = Summary & Partial<Pick<QueueEntry, 'warnings'>>;

/** A list in groups. A group with no entries is left out. */
export function Groups<T extends Entry>({
  groups,
  remarksOf,
}: {
  groups: Group<T>[];
  remarksOf: (entry: T) => string[];
}): JSX.Element {
  const filled = groups.filter(({ entries }) => entries.length > 0);
  return (
    <>
      {filled.length > 0 && <p class="quiet">{`${NOT_A_REVIEW} Open a proposal to review it.`}</p>}
      {filled.map(({ title, entries }) => (
        <>
          <h3>{title}</h3>
          <Cards entries={entries} remarksOf={remarksOf} />
        </>
      ))}
    </>
  );
}

// The page would stall if a stranger could make it draw thousands of cards.
const CARDS_AT_A_TIME = 50;

function Cards<T extends Entry>({
  entries,
  remarksOf,
}: {
  entries: readonly T[];
  remarksOf: (entry: T) => string[];
}): JSX.Element {
  const [shown, setShown] = useState(CARDS_AT_A_TIME);
  return (
    <>
      <ul class="cards">
        {entries.slice(0, shown).map((entry) => {
          const {
            proposer,
            proposal_name,
            state,
            weight,
            threshold,
            summary,
            description,
            declined,
            rejected,
            unweighed,
            warnings = [],
          } = entry;
          return (
            <li>
              <div class="member">
                <a class="title" href={proposalLink(entry)}>{`${proposal_name} by ${proposer}`}</a>
                <Tag mood={unweighed ? 'warning' : STATE_MOODS[state]}>
                  {unweighed ? 'not weighed' : state}
                </Tag>
                {rejected && <Tag mood="bad">rejected</Tag>}
                {weight !== null && threshold !== null && state !== 'expired' && (
                  <Bar weight={weight} threshold={threshold} label={`Weight of ${proposal_name}`} />
                )}
              </div>
              <p>{summary}</p>
              {description && (
                <p class="clamp">
                  {`${proposer} says: `}
                  <q>{description}</q>
                </p>
              )}
              {warnings.map((text) => (
                <p>
                  <Tag mood="warning">Warning</Tag> {text}
                </p>
              ))}
              <p class="quiet">
                {remarksOf(entry).map((text) => (
                  <WithTimes text={`${text} `} />
                ))}
                {declined.length > 0 && `Declined by ${listed(declined)}. `}
                {unweighed && `${capitalized(unweighed)}. `}
                {state === 'expired' ? 'Expired ' : 'Expires '}
                <Time time={entry.expiration} />
              </p>
              {state === 'expired' && <ProposeAgain id={entry} look="small" />}
            </li>
          );
        })}
      </ul>
      {entries.length > shown && (
        <p>
          <button
            class="small"
            onClick={() => setShown(shown + CARDS_AT_A_TIME)}
          >{`Show more (${entries.length - shown} left)`}</button>
        </p>
      )}
    </>
  );
}

export function PastProposals({
  timelines,
  defers,
}: {
  timelines: readonly Timeline[];
  defers: boolean;
}): JSX.Element {
  return (
    <ul class="cards">
      {timelines
        .toReversed()
        .map(
          ({ proposer, proposal_name, hash, outcome, approved, declined, ended, summary, description }) => (
            <li>
              <div class="member">
                <b>{`${proposal_name} by ${proposer}`}</b>
                <Tag mood={outcome === 'executed' && !defers ? 'good' : 'plain'}>
                  {outcome === 'executed' && defers ? 'scheduled' : outcome}
                </Tag>
              </div>
              <p>{summary ?? 'The history does not show its actions.'}</p>
              {description && (
                <p class="clamp">
                  {`${proposer} said: `}
                  <q>{description}</q>
                </p>
              )}
              {declined.map(({ by, reason }) => (
                <p>
                  {`${by} ${reason === null ? 'withdrew' : 'declined'}`}
                  {reason && (
                    <>
                      : <q>{reason}</q>
                    </>
                  )}
                </p>
              ))}
              <p class="quiet">
                {approved.length > 0 &&
                  `Approved by ${listed(
                    approved.map(({ by }) => by),
                    30,
                  )}. `}
                {ended ? (
                  <>
                    {`Ended by ${ended.by}, `}
                    <Time time={ended.time} />, in <code>{ended.transaction_id}</code>
                  </>
                ) : (
                  'It is gone, and the history API does not show how.'
                )}
              </p>
              {hash && (
                <p class="quiet">
                  Hash <code>{hash}</code>
                </p>
              )}
              {summary && <ProposeAgain id={{ proposer, proposal_name }} hash={hash} look="small" />}
            </li>
          ),
        )}
    </ul>
  );
}
