// The buttons under a review. The main ones stay at the bottom of the screen, so that a phone needs no scrolling to reach them.
import { useRef, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import { listed, splitLevel } from '../../internal.js';
import { ProposeAgain } from '../compose/again.js';
import { useApp, useLoad } from '../core/context.js';
import type { Write } from '../core/signing.js';
import { useAcknowledgement } from '../examination/examination.js';
import { Field, Notice, Section } from '../ui/basics.js';
import { useAllowed } from '../wallets/allowed.js';
import type { OwnEnding } from './ended.js';
import { writesFor } from './writes.js';

interface Props {
  review: Review;
  /** It is not the proposal that was linked, so nothing that furthers it is offered. */
  isOther: boolean;
  simulate(): Promise<Review>;
  onSent(ending?: OwnEnding): void;
}

function NotAsked({ review: { approvals }, level }: { review: Review; level: string }): JSX.Element {
  const { actor } = splitLevel(level);
  const others = approvals.map((each) => each.level).filter((each) => splitLevel(each).actor === actor);
  return (
    <p class="quiet">
      {others.length > 0
        ? `It asks for ${listed(others)}, and not for ${level}. Connect as that permission to approve.`
        : `It does not ask for the approval of ${level}.`}
    </p>
  );
}

function SignerDecision({
  review,
  isOther,
  simulate,
  onSent,
  level,
}: Props & { level: string }): JSX.Element {
  const { client, act } = useApp();
  const [isClear, acknowledgement] = useAcknowledgement(review);
  const [reason, setReason] = useState('');
  const section = useRef<HTMLDivElement>(null);
  const { may, instead, status: loading } = useAllowed();
  const { state, approvals } = review;
  const { actor } = splitLevel(level);
  const writes = writesFor(client, review, level, simulate);
  const hasEnded = async () => (await client.openHash(review).catch(() => undefined)) === null;
  const send = (write: Write, ending?: OwnEnding) => async () => {
    const outcome = await act(write);
    // Somebody else may have executed the proposal before this signer's cancel or withdrawal arrived.
    if (outcome === 'landed' && (await hasEnded())) onSent('unconfirmed');
    else onSent(outcome === 'done' ? ending : undefined);
  };
  const extras = useLoad(() => client.extras());
  const cannotDecline = extras.value?.declines === false;

  const status = approvals.find((each) => each.level === level)?.status;
  const isExpired = state === 'expired';
  const isAsked = !isOther && !isExpired && status !== undefined && status !== 'approved';
  const isReady = !isOther && state === 'ready';
  const canCancel = actor === review.proposer || isExpired;
  const [mayApprove, mayExecute] = [isAsked && may('approve'), isReady && may('exec')];
  const couldRun = mayApprove && !isReady && review.dry_run.outcome !== 'fails';
  const then = useLoad(
    async () => (couldRun ? client.prepareExecAfter(review, level).catch(() => null) : null),
    [couldRun, level, JSON.stringify([approvals, review.permissions])],
  );
  // The second node must have confirmed the review on the screen, because that is the one the signer has read.
  const isConfirmed = (review.cross_check?.outcome ?? 'agrees') === 'agrees';
  const isUsable = isClear && isConfirmed;
  const hasMain = mayApprove || mayExecute;
  const jump = () => (section.current?.scrollIntoView(), section.current?.focus({ preventScroll: true }));
  const main: [text: string, isOffered: boolean, onClick: () => void][] = [
    ['Approve', mayApprove, send(writes.approve)],
    ['Approve and execute', Boolean(then.value?.actions.length), send(writes.approveAndExecute, 'executed')],
    ['Execute', mayExecute, send(writes.execute, 'executed')],
  ];

  return (
    <>
      <div ref={section} tabIndex={-1} class="target">
        <Section title={`Your decision, as ${level}`}>
          {loading}
          {!status && <NotAsked review={review} level={level} />}
          {isAsked && instead('approve', 'approve')}
          {(isReady || mayApprove) && instead('exec', 'execute')}
          {status && !isExpired && instead('unapprove', 'decline or withdraw an approval')}
          {canCancel && instead('cancel', 'cancel')}
          {hasMain && !isConfirmed && (
            <Notice mood="warning" title="The second node has not confirmed this review, so it may be false.">
              <p>
                You cannot approve or execute it yet. Press Simulate again above, and read the new review.
              </p>
            </Notice>
          )}
          {hasMain && isConfirmed && acknowledgement}
          {isAsked && cannotDecline && (
            <p class="quiet">{`${client.contract} cannot record a decline. If you disagree, leave the proposal unapproved and tell the other signers.`}</p>
          )}
          {status && !isExpired && may('unapprove') && !(cannotDecline && status === 'requested') && (
            <div class="inline-form">
              <Field
                label="Reason for declining"
                hint={
                  cannotDecline
                    ? `${client.contract} records no reason, so this only withdraws your approval.`
                    : 'Optional, and public. A decline is advice to the others, and no veto.'
                }
                value={reason}
                onInput={(event) => setReason(event.currentTarget.value)}
              />
              <button onClick={send(writes.decline(reason))}>Decline</button>
            </div>
          )}
          <div class="buttons">
            {status && status !== 'requested' && may('unapprove') && (
              <button onClick={send(writes.withdraw)}>Withdraw approval</button>
            )}
            {canCancel && may('cancel') && (
              <button onClick={send(writes.cancel, 'cancelled')}>Cancel proposal</button>
            )}
            {!isOther && !isExpired && <ProposeAgain id={review} hash={review.hash} />}
          </div>
          <details>
            <summary>If your key was stolen</summary>
            <p>{`Change the key first. Then void every approval that ${actor} has given, on every proposal.`}</p>
            {instead('invalidate', 'void approvals')}
            {may('invalidate') && <button onClick={send(writes.invalidate)}>Invalidate all approvals</button>}
          </details>
        </Section>
      </div>
      <div class="decision-bar">
        {isExpired && !isOther && <ProposeAgain id={review} hash={review.hash} look="primary" />}
        {main.map(
          ([text, isOffered, onClick]) =>
            isOffered && (
              <button key={text} class="primary" disabled={!isUsable} onClick={onClick}>
                {text}
              </button>
            ),
        )}
        <button class={hasMain && !isClear ? 'alarm' : ''} onClick={jump}>
          {hasMain && !isClear
            ? 'Read the danger first'
            : hasMain && !isConfirmed
              ? 'Why is this disabled?'
              : 'More'}
        </button>
      </div>
    </>
  );
}

export function Decision(props: Props): JSX.Element {
  const { identity, chooseWallet } = useApp();
  const { review, isOther } = props;
  if (identity) return <SignerDecision {...props} level={identity.level} />;
  return (
    <div class="decision-bar">
      <button class="primary" onClick={chooseWallet}>
        Connect a wallet
      </button>
      {!isOther && <ProposeAgain id={review} hash={review.hash} />}
    </div>
  );
}
