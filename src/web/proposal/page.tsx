import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { ProposalId, Review } from '../../index.js';
import { agreementWords, doubtsOf, formatDuration, listed } from '../../internal.js';
import { commandFor } from '../core/connection.js';
import { useApp, useTask } from '../core/context.js';
import { Copyable, Notice, Problem, Section, Tag, Time, Waiting } from '../ui/basics.js';
import { Consequences, DryRunFact, Findings, FindingsFact, Hindrances } from '../examination/examination.js';
import { STATE_MOODS } from '../lists/cards.js';
import { Schedule } from './schedule.js';
import { Bar, Tree } from '../ui/weights.js';
import type { Standings } from '../ui/weights.js';
import { proposalLink } from '../core/routes.js';
import { Decision } from './decision.js';
import { Ended } from './ended.js';
import type { OwnEnding } from './ended.js';
import { isGone, useLiveReview } from './live-review.js';
import type { LiveReview } from './live-review.js';
import { Replaced } from './replaced.js';

type Shown = { review: Review } & Pick<LiveReview, 'simulate'>;

function standingsOf({ approvals, declined }: Review): Standings {
  const words = {
    approved: ['approved', 'good'],
    invalidated: ['invalidated, not counted', 'warning'],
    requested: ['has not approved', 'plain'],
  } as const;
  return new Map(
    approvals.map(({ level, status }) => [
      level,
      declined.includes(level) ? ['declined', 'bad'] : [...words[status]],
    ]),
  );
}

function SimulatedFact({ review, simulate }: Shown): JSX.Element {
  const { isBusy, error, run } = useTask();
  return (
    <>
      <dt>Simulated</dt>
      <dd>
        <Time time={review.simulated_at} now={review.now} />{' '}
        <button class="small" disabled={isBusy} onClick={() => run(simulate)}>
          Simulate again
        </button>
        {Boolean(error) && <Problem error={error} />}
      </dd>
    </>
  );
}

function Verdict({ review, simulate }: Shown): JSX.Element {
  const { state, progress, summary, rejected, declined, hash, cross_check } = review;
  return (
    <div class="verdict">
      <p class="asks">{`Asks to ${summary}`}</p>
      <dl>
        <dt>State</dt>
        <dd class="member">
          <Tag mood={STATE_MOODS[state]}>{state}</Tag>
          {rejected && <Tag mood="bad">rejected</Tag>}
          {progress && (
            <>
              <Bar {...progress} label="Weight that is approved" />
              <span class="quiet name">{progress.level}</span>
            </>
          )}
        </dd>
        {declined.length > 0 && (
          <>
            <dt>Declined by</dt>
            <dd>
              {listed(declined)}
              {review.decline_reasons?.map(({ level, reason }) => (
                <p>
                  {`${level} says: `}
                  <q>{reason}</q>
                </p>
              ))}
            </dd>
          </>
        )}
        <FindingsFact {...review} />
        <DryRunFact {...review} />
        <SimulatedFact review={review} simulate={simulate} />
        {review.delay_sec > 0 && (
          <>
            <dt>Delay</dt>
            <dd>{`${formatDuration(review.delay_sec)} after enough approvals`}</dd>
          </>
        )}
        <dt>Expires</dt>
        <dd>
          <Time time={review.expiration} now={review.now} />
        </dd>
        <dt>Hash</dt>
        <dd>
          <code>{hash}</code>
        </dd>
        {cross_check?.outcome === 'agrees' && (
          <>
            <dt>Cross-check</dt>
            <dd>
              {cross_check.reason ? (
                agreementWords(cross_check)
              ) : (
                <Tag mood="good">{agreementWords(cross_check)}</Tag>
              )}
            </dd>
          </>
        )}
      </dl>
    </div>
  );
}

function ReviewView({ review, simulate }: Shown): JSX.Element {
  const { setup } = useApp();
  const standings = standingsOf(review);
  const outsiders = review.approvals.filter(({ member }) => !member);
  return (
    <>
      <Verdict review={review} simulate={simulate} />
      <Findings {...review} />
      <Hindrances obstacles={review.obstacles} doubts={doubtsOf(review)} />
      <Consequences {...review} />
      <Section title="Approvals">
        {review.permissions.map((tally) => (
          <Tree tally={tally} standings={standings} />
        ))}
        {outsiders.length > 0 && (
          <p class="quiet">{`Not members now, so not counted: ${outsiders.map(({ level, status }) => `${level} (${status})`).join(', ')}`}</p>
        )}
        <h3>Timeline</h3>
        <Schedule {...review} />
      </Section>
      {review.description && (
        <Section title="Description, which is only the proposer's word">
          <p>
            <q>{review.description}</q>
          </p>
        </Section>
      )}
      <Section title="Check it on a second machine">
        <p class="quiet">
          This must print the same hash and the same actions. Put another node's address in it if you can.
        </p>
        <Copyable
          label="the command that checks it"
          text={commandFor(setup, 'review', review.proposer, review.proposal_name)}
        />
      </Section>
    </>
  );
}

export function ProposalPage({
  id,
  linked,
  restart,
}: {
  id: ProposalId;
  linked: string | null;
  restart: () => void;
}): JSX.Element {
  const { review, error, swappedFor, since, refresh, simulate } = useLiveReview(id, linked ?? undefined);
  const [own, setOwn] = useState<OwnEnding>();
  const hasEnded = isGone(error);
  const isOther = review !== undefined && linked !== null && linked !== review.hash;
  const startAfresh = () => ((location.hash = proposalLink(id)), restart());
  return (
    <>
      <h1>{`Proposal ${id.proposal_name} by ${id.proposer}`}</h1>
      <div class="alerts">
        {swappedFor && review && (
          <Replaced review={review} hash={swappedFor} since={since} startAfresh={startAfresh} />
        )}
        {isOther && !swappedFor && (
          <Notice mood="bad" title="This is not the proposal that was linked.">
            <p>
              The link has the hash <code>{linked.slice(0, 80) || '(none)'}</code>. Ask whoever sent it.
            </p>
          </Notice>
        )}
        {Boolean(error) && !hasEnded && (
          <Problem error={error} retry={refresh}>
            {review && <p>What you see below may be out of date.</p>}
          </Problem>
        )}
      </div>
      {hasEnded && <Ended id={id} error={error} review={review} linked={linked} own={own} />}
      {!review && !error && <Waiting text="Reading the proposal, and trying its actions" />}
      {review && hasEnded && (
        <details class="outdated">
          <summary>The last review before it ended</summary>
          <ReviewView review={review} simulate={simulate} />
        </details>
      )}
      {review && !hasEnded && (
        <div class={swappedFor ? 'outdated' : ''}>
          {swappedFor && <p class="quiet">As it was when it was last read:</p>}
          <ReviewView review={review} simulate={simulate} />
        </div>
      )}
      {review && !swappedFor && !error && (
        <Decision
          review={review}
          isOther={isOther}
          simulate={simulate}
          onSent={(ending) => (setOwn(ending), refresh())}
        />
      )}
    </>
  );
}
