import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { ProposalId, Review } from '../../index.js';
import { agreementWords, declineWords, delayWords, otherWarningsOf } from '../../internal.js';
import { commandFor } from '../core/connection.js';
import { useApp, useTask } from '../core/context.js';
import { Copyable, Notice, Problem, Section, Tag, Time, Waiting } from '../ui/basics.js';
import {
  EffectsAndActions,
  DryRunFact,
  Findings,
  FindingsFact,
  ObstaclesAndWarnings,
} from '../examination/examination.js';
import { STATE_TONES } from '../lists/cards.js';
import { Schedule } from './schedule.js';
import { Bar, Tree } from '../ui/weights.js';
import type { ApprovalTags } from '../ui/weights.js';
import { proposalHref } from '../core/routes.js';
import { Decision } from './decision.js';
import { Ended } from './ended.js';
import type { OwnEnding } from './ended.js';
import { isGone, useLiveReview } from './live-review.js';
import type { LiveReview } from './live-review.js';
import { Replaced } from './replaced.js';

type Shown = { review: Review } & Pick<LiveReview, 'simulate'>;

function approvalTagsOf({ approvals, declined }: Review): ApprovalTags {
  const words = {
    approved: ['approved', 'good'],
    invalidated: ['invalidated, not counted', 'warning'],
    requested: ['has not approved', 'plain'],
  } as const;
  return new Map(
    approvals.map(({ level, status }) => [
      level,
      declined.includes(level) ? ['declined or withdrew', 'bad'] : [...words[status]],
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
      <p class="summary">{`Summary: ${summary}`}</p>
      <dl>
        <dt>State</dt>
        <dd class="member">
          <Tag tone={STATE_TONES[state]}>{state}</Tag>
          {rejected && <Tag tone="bad">rejected</Tag>}
          {progress && (
            <>
              <Bar {...progress} label="Approved weight" />
              <span class="quiet name">{progress.level}</span>
            </>
          )}
        </dd>
        {declined.length > 0 && (
          <>
            <dt>Unapproved</dt>
            <dd>
              {declineWords(declined)}
              {review.decline_reasons?.map(({ level, reason }) => (
                <p>
                  {`${level} says: `}
                  <q>{reason}</q>
                </p>
              ))}
              {rejected && <p>The other requested signers cannot reach the threshold by themselves.</p>}
            </dd>
          </>
        )}
        <FindingsFact {...review} />
        <DryRunFact {...review} />
        <SimulatedFact review={review} simulate={simulate} />
        {review.delay_sec > 0 && (
          <>
            <dt>Delay</dt>
            <dd>{delayWords(review)}</dd>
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
            <dt>Second node</dt>
            <dd>
              {cross_check.reason ? (
                agreementWords(cross_check)
              ) : (
                <Tag tone="good">{agreementWords(cross_check)}</Tag>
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
  const tags = approvalTagsOf(review);
  const outsiders = review.approvals.filter(({ member }) => !member);
  return (
    <>
      <Verdict review={review} simulate={simulate} />
      <Findings {...review} />
      <ObstaclesAndWarnings obstacles={review.obstacles} warnings={otherWarningsOf(review)} />
      <EffectsAndActions {...review} />
      <Section title="Approvals">
        {review.permissions.map((tally) => (
          <Tree tally={tally} tags={tags} />
        ))}
        {outsiders.length > 0 && (
          <p class="quiet">{`These requested permissions are not signers now, so their approvals do not count: ${outsiders.map(({ level, status }) => `${level} (${status})`).join(', ')}`}</p>
        )}
        <h3>Timeline</h3>
        <Schedule {...review} />
      </Section>
      {review.description && (
        <Section title="Description (written by the proposer, not checked)">
          <p>
            <q>{review.description}</q>
          </p>
        </Section>
      )}
      <Section title="Check this proposal on a second machine">
        <p class="quiet">
          This command must print the same hash and the same actions as this page. If you can, change its
          --url to a different node.
        </p>
        <Copyable
          label="the command that checks this proposal"
          text={commandFor(setup, 'review', review.proposer, review.proposal_name)}
        />
      </Section>
    </>
  );
}

export function ProposalPage({
  id,
  expectedHash,
  restart,
}: {
  id: ProposalId;
  expectedHash: string | null;
  restart: () => void;
}): JSX.Element {
  const { review, error, replacedBy, since, refresh, simulate } = useLiveReview(
    id,
    expectedHash ?? undefined,
  );
  const [own, setOwn] = useState<OwnEnding>();
  const hasEnded = isGone(error);
  const hasWrongHash = review !== undefined && expectedHash !== null && expectedHash !== review.hash;
  const openReplacement = () => ((location.hash = proposalHref(id)), restart());
  return (
    <>
      <h1>{`Proposal ${id.proposal_name} by ${id.proposer}`}</h1>
      <div class="alerts">
        {replacedBy && review && (
          <Replaced review={review} hash={replacedBy} since={since} openReplacement={openReplacement} />
        )}
        {hasWrongHash && !replacedBy && (
          <Notice tone="bad" title="This is not the proposal that your link was made for.">
            <p>
              The hash in your link is <code>{expectedHash.slice(0, 80) || '(none)'}</code>, but this proposal
              has a different hash. The proposal may have been replaced. Ask the person who sent you the link.
            </p>
          </Notice>
        )}
        {Boolean(error) && !hasEnded && (
          <Problem error={error} retry={refresh}>
            {review && <p>What you see below may be out of date.</p>}
          </Problem>
        )}
      </div>
      {hasEnded && <Ended id={id} error={error} review={review} expectedHash={expectedHash} own={own} />}
      {!review && !error && <Waiting text="Reading the proposal and simulating its actions" />}
      {review && hasEnded && (
        <details class="outdated">
          <summary>The last review before the proposal ended</summary>
          <ReviewView review={review} simulate={simulate} />
        </details>
      )}
      {review && !hasEnded && (
        <div class={replacedBy ? 'outdated' : ''}>
          {replacedBy && <p class="quiet">This is the earlier proposal, as the page last read it:</p>}
          <ReviewView review={review} simulate={simulate} />
        </div>
      )}
      {review && !replacedBy && !error && (
        <Decision
          review={review}
          hasWrongHash={hasWrongHash}
          simulate={simulate}
          onSent={(ending) => (setOwn(ending), refresh())}
        />
      )}
    </>
  );
}
