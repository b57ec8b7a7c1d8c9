import type { JSX } from 'preact';
import type { InboxEntry, State, Summary, Timeline } from '../../index.js';
import { capitalized, listed } from '../../internal.js';
import { proposalLink } from '../routes.js';
import { Tag, Time } from './basics.js';
import type { Mood } from './basics.js';
import { Bar } from './weights.js';

export const STATE_MOODS: Record<State, Mood> = {
  pending: 'plain',
  waiting: 'warning',
  ready: 'good',
  expired: 'bad',
};

export function Summaries({ entries }: { entries: readonly (Summary & Partial<InboxEntry>)[] }): JSX.Element {
  return (
    <ul class="cards">
      {entries.map((entry) => {
        const {
          proposer,
          proposal_name,
          state,
          weight,
          threshold,
          description,
          declined,
          rejected,
          unweighed,
          levels = [],
        } = entry;
        return (
          <li>
            <div class="member">
              <a class="title" href={proposalLink(entry)}>{`${proposal_name} by ${proposer}`}</a>
              <Tag mood={unweighed ? 'warning' : STATE_MOODS[state]}>{unweighed ? 'not weighed' : state}</Tag>
              {rejected && <Tag mood="bad">rejected</Tag>}
              {levels.some((level) => declined.includes(level)) && <Tag mood="warning">you declined</Tag>}
              {weight !== null && threshold !== null && (
                <Bar weight={weight} threshold={threshold} label={`Weight of ${proposal_name}`} />
              )}
            </div>
            {description && (
              <p class="clamp">
                {`${proposer} says: `}
                <q>{description}</q>
              </p>
            )}
            <p class="quiet">
              {levels.length > 0 && `Asks for ${levels.join(', ')}. `}
              {declined.length > 0 && `Declined by ${listed(declined)}. `}
              {unweighed && `${capitalized(unweighed)}. `}
              {state === 'expired' ? 'Expired ' : 'Expires '}
              <Time time={entry.expiration} />
            </p>
          </li>
        );
      })}
    </ul>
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
        .map(({ proposer, proposal_name, hash, outcome, approved, declined, ended, description }) => (
          <li>
            <div class="member">
              <b>{`${proposal_name} by ${proposer}`}</b>
              <Tag mood={outcome === 'executed' && !defers ? 'good' : 'plain'}>
                {outcome === 'executed' && defers ? 'scheduled' : outcome}
              </Tag>
            </div>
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
                'It is gone, and the source does not show how.'
              )}
            </p>
            {hash && (
              <p class="quiet">
                Hash <code>{hash}</code>
              </p>
            )}
          </li>
        ))}
    </ul>
  );
}
