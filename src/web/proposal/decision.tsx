// The buttons under a review. The main buttons stay at the bottom of the screen, so a phone user need not scroll to them.
import { useRef, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import { gateAdvice, listed, splitLevel } from '../../internal.js';
import { ProposeAgain } from '../compose/again.js';
import { useApp, useLoad } from '../core/context.js';
import type { TransactionPlan } from '../core/signing.js';
import { useAcknowledgement } from '../examination/examination.js';
import { Field, Notice, Section } from '../ui/basics.js';
import { useAllowed } from '../wallets/allowed.js';
import type { OwnEnding } from './ended.js';
import { transactionsFor } from './transactions.js';

interface Props {
  review: Review;
  /** The proposal's hash is different from the hash in the URL, so it cannot be approved, executed or copied here. */
  hasWrongHash: boolean;
  simulate(): Promise<Review>;
  onSent(ending?: OwnEnding): void;
}

function NotRequested({ review: { approvals }, level }: { review: Review; level: string }): JSX.Element {
  const { actor } = splitLevel(level);
  const own = approvals.filter((each) => splitLevel(each.level).actor === actor);
  const others = own.flatMap((each) => (each.gate ? [] : each.level));
  return (
    <p class="quiet">
      {others.length > 0
        ? `This proposal requests approval from ${listed(others)}, not from ${level}. Connect as a requested permission to approve.`
        : `This proposal does not request approval from ${level}.`}
      {own.map((each) => each.gate && ` ${gateAdvice(each.level)}`)}
    </p>
  );
}

function SignerDecision({
  review,
  hasWrongHash,
  simulate,
  onSent,
  level,
}: Props & { level: string }): JSX.Element {
  const { client, requestSignature } = useApp();
  const [isAcknowledged, acknowledgement] = useAcknowledgement(review);
  const [reason, setReason] = useState('');
  const section = useRef<HTMLDivElement>(null);
  const { may, whyNot, status: loading } = useAllowed();
  const { state, approvals } = review;
  const { actor } = splitLevel(level);
  const transactions = transactionsFor(client, review, level, simulate);
  const hasEnded = async () => (await client.openHash(review).catch(() => undefined)) === null;
  const send = (plan: TransactionPlan, ending?: OwnEnding) => async () => {
    const outcome = await requestSignature(plan);
    // Somebody else may have executed the proposal before this signer's cancel or withdrawal arrived.
    if (outcome === 'landed' && (await hasEnded())) onSent('unconfirmed');
    else onSent(outcome === 'done' ? ending : undefined);
  };
  const extras = useLoad(() => client.extras());
  const cannotDecline = extras.value?.declines === false;

  const status = approvals.find((each) => each.level === level)?.status;
  const isExpired = state === 'expired';
  const isRequested = !hasWrongHash && !isExpired && status !== undefined && status !== 'approved';
  const isReady = !hasWrongHash && state === 'ready';
  const canCancel = actor === review.proposer || isExpired;
  const [mayApprove, mayExecute] = [isRequested && may('approve'), isReady && may('exec')];
  const couldRun = mayApprove && !isReady && review.dry_run.outcome !== 'fails';
  const execution = useLoad(
    async () => (couldRun ? client.prepareExecAfter(review, level).catch(() => null) : null),
    [couldRun, level, JSON.stringify([approvals, review.permissions])],
  );
  // The second node must have confirmed the review on the screen, because that is the one the signer has read.
  const isConfirmed = (review.cross_check?.outcome ?? 'agrees') === 'agrees';
  const isUsable = isAcknowledged && isConfirmed;
  const hasMain = mayApprove || mayExecute;
  const jump = () => (section.current?.scrollIntoView(), section.current?.focus({ preventScroll: true }));
  const main: [text: string, isOffered: boolean, onClick: () => void][] = [
    ['Approve', mayApprove, send(transactions.approve)],
    [
      'Approve and execute',
      Boolean(execution.value?.actions.length),
      send(transactions.approveAndExecute, 'executed'),
    ],
    ['Execute', mayExecute, send(transactions.execute, 'executed')],
  ];

  return (
    <>
      <div ref={section} tabIndex={-1} class="decision">
        <Section title={`Your decision, as ${level}`}>
          {loading}
          {!status && <NotRequested review={review} level={level} />}
          {isRequested && whyNot('approve', 'approve')}
          {(isReady || mayApprove) && whyNot('exec', 'execute')}
          {status && !isExpired && whyNot('unapprove', 'decline or withdraw an approval')}
          {canCancel && whyNot('cancel', 'cancel')}
          {hasMain && !isConfirmed && (
            <Notice
              tone="warning"
              title="The second node has not confirmed this review, so the review may be wrong."
            >
              <p>
                You cannot approve or execute the proposal yet. Press "Simulate again" above, and read the new
                review.
              </p>
            </Notice>
          )}
          {hasMain && isConfirmed && acknowledgement}
          {isRequested && cannotDecline && (
            <p class="quiet">{`${client.contract} cannot record a decline. If you disagree, leave the proposal unapproved and tell the other signers.`}</p>
          )}
          {status && !isExpired && may('unapprove') && !(cannotDecline && status === 'requested') && (
            <div class="inline-form">
              <Field
                label="Reason for declining"
                hint={
                  cannotDecline
                    ? `${client.contract} cannot record a reason, so declining only withdraws your approval.`
                    : 'The reason is optional, and anyone can read it. Declining does not stop the other signers from passing the proposal.'
                }
                value={reason}
                onInput={(event) => setReason(event.currentTarget.value)}
              />
              <button onClick={send(transactions.decline(reason))}>Decline</button>
            </div>
          )}
          <div class="buttons">
            {status && status !== 'requested' && may('unapprove') && (
              <button onClick={send(transactions.withdraw)}>Withdraw approval</button>
            )}
            {canCancel && may('cancel') && (
              <button onClick={send(transactions.cancel, 'cancelled')}>Cancel proposal</button>
            )}
            {!hasWrongHash && !isExpired && <ProposeAgain id={review} hash={review.hash} />}
          </div>
          <details>
            <summary>If your key was stolen</summary>
            <p>{`First change the key. Then invalidate all approvals that ${actor} has given, so that they no longer count on any proposal.`}</p>
            {whyNot('invalidate', 'invalidate approvals')}
            {may('invalidate') && (
              <button onClick={send(transactions.invalidate)}>Invalidate all approvals</button>
            )}
          </details>
        </Section>
      </div>
      <div class="decision-bar">
        {isExpired && !hasWrongHash && <ProposeAgain id={review} hash={review.hash} buttonClass="primary" />}
        {main.map(
          ([text, isOffered, onClick]) =>
            isOffered && (
              <button key={text} class="primary" disabled={!isUsable} onClick={onClick}>
                {text}
              </button>
            ),
        )}
        <button class={hasMain && !isAcknowledged ? 'alarm' : ''} onClick={jump}>
          {hasMain && !isAcknowledged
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
  const { review, hasWrongHash } = props;
  if (identity) return <SignerDecision {...props} level={identity.level} />;
  return (
    <div class="decision-bar">
      <button class="primary" onClick={chooseWallet}>
        Connect a wallet
      </button>
      {!hasWrongHash && <ProposeAgain id={review} hash={review.hash} />}
    </div>
  );
}
