import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { QueueEntry, State, Summary, Timeline } from '../../index.js';
import { approvalWarnings, descriptionLabel, listed, NOT_A_REVIEW } from '../../internal.js';
import type { Group } from '../../internal.js';
import { ProposeAgain } from '../compose/again.js';
import { proposalHref } from '../core/routes.js';
import { Tag, Time, WithTimes } from '../ui/basics.js';
import type { Tone } from '../ui/basics.js';
import { Bar } from '../ui/weights.js';

export const STATE_TONES: Record<State, Tone> = {
  pending: 'plain',
  waiting: 'warning',
  ready: 'good',
  expired: 'bad',
};

type Entry = Summary & Partial<Pick<QueueEntry, 'warnings'>>;

/** Lists proposals in groups. An empty group is left out. */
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
            rejected,
            unweighed,
            warnings = [],
          } = entry;
          return (
            <li>
              <div class="member">
                <a class="title" href={proposalHref(entry)}>{`${proposal_name} by ${proposer}`}</a>
                <Tag tone={unweighed ? 'warning' : STATE_TONES[state]}>
                  {unweighed ? 'approvals not checked' : state}
                </Tag>
                {rejected && <Tag tone="bad">rejected</Tag>}
                {weight !== null && threshold !== null && state !== 'expired' && (
                  <Bar weight={weight} threshold={threshold} label={`Approved weight of ${proposal_name}`} />
                )}
              </div>
              <p>{summary}</p>
              {description && (
                <p class="clamp">
                  {descriptionLabel(proposer)}
                  <q>{description}</q>
                </p>
              )}
              {warnings.map((text) => (
                <p>
                  <Tag tone="warning">Warning</Tag> {text}
                </p>
              ))}
              <p class="quiet">
                {remarksOf(entry).map((text) => (
                  <WithTimes text={`${text} `} />
                ))}
                {approvalWarnings(entry).map((text) => `${text} `)}
                {state === 'expired' ? 'Expired ' : 'Expires '}
                <Time time={entry.expiration} />
              </p>
              {state === 'expired' && <ProposeAgain id={entry} buttonClass="small" />}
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
                <Tag tone={outcome === 'executed' && !defers ? 'good' : 'plain'}>
                  {outcome === 'executed' && defers ? 'scheduled' : outcome}
                </Tag>
              </div>
              <p>{summary ?? "The history API does not show this proposal's actions."}</p>
              {description && (
                <p class="clamp">
                  {`${proposer} said: `}
                  <q>{description}</q>
                </p>
              )}
              {declined.map(({ by, reason }) => (
                <p>
                  {`${by} ${reason === null ? 'withdrew their approval' : 'declined'}`}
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
                    <Time time={ended.time} />, in transaction <code>{ended.transaction_id}</code>
                  </>
                ) : (
                  'This proposal is no longer on the chain, and the history API does not show how it ended.'
                )}
              </p>
              {hash && (
                <p class="quiet">
                  Hash <code>{hash}</code>
                </p>
              )}
              {summary && <ProposeAgain id={{ proposer, proposal_name }} hash={hash} buttonClass="small" />}
            </li>
          ),
        )}
    </ul>
  );
}
