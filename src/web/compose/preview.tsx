// The review of a proposal that is not on the chain yet, and the buttons that propose it.
import { Serializer } from '@wharfkit/antelope';
import type { JSX } from 'preact';
import { MSIG_ABI } from '../../index.js';
import type { PreparedProposal, ProposalId } from '../../index.js';
import {
  differsMaterially,
  formatDuration,
  formatTime,
  listed,
  proposalNamedIn,
  refused,
  splitLevel,
} from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { proposalHref } from '../core/routes.js';
import type { Identity } from '../core/signing.js';
import {
  EffectsAndActions,
  DryRunFact,
  Findings,
  FindingsFact,
  ObstaclesAndWarnings,
  useAcknowledgement,
} from '../examination/examination.js';
import { Copyable, Section, Time } from '../ui/basics.js';
import { useAllowed } from '../wallets/allowed.js';

interface Props {
  prepared: PreparedProposal;
  /** True while the draft is being proposed, so that it is not sent twice. */
  isSigning?: boolean;
  /** Drafts and reviews the same proposal again, against the current state of the chain. */
  prepareAgain(same: { name: string; expires: string }): Promise<PreparedProposal>;
  /** Called if the new review differs from the one on the screen. Nothing was sent. */
  onChanged(fresh: PreparedProposal): void;
  /** Called just before a wallet gets the proposal. */
  onSigning?(): void;
  onFailed?(): void;
  /** `isOnChain` is false if the proposal is to be signed elsewhere, or was sent but is not confirmed. */
  onSent(isOnChain: boolean): void;
}

export type Proposed = ProposalId & { hash: string };

export const proposedBy = ({ action, hash }: PreparedProposal): Proposed => ({
  ...(proposalNamedIn(action) as ProposalId),
  hash,
});

function ProposeButtons({
  prepared,
  isSigning,
  prepareAgain,
  onChanged,
  onSigning,
  onFailed,
  onSent,
}: Props): JSX.Element {
  const { client, requestSignature, identity } = useApp();
  const { level } = identity as Identity;
  const { action, hash, requested } = prepared;
  const [id, allowed] = [proposedBy(prepared), useAllowed()];
  const name = id.proposal_name;
  const expires = formatTime(prepared.transaction.expiration.toMilliseconds());
  const [isAcknowledged, acknowledgement] = useAcknowledgement(prepared);
  // The user can close the dialog while the transaction is being sent.
  // The buttons stay disabled until its result is known.
  const { isBusy, run } = useTask();
  const isDisabled = !isAcknowledged || isBusy || isSigning;
  const mayApprove = requested.includes(level) && allowed.may('approve');
  const others = requested.filter((each) => each !== level && splitLevel(each).actor === id.proposer);

  // The review on the screen may be hours old, and a step that changes signers was built on the signers of that time.
  async function requireUnchanged(): Promise<void> {
    const fresh = await prepareAgain({ name, expires });
    if (fresh.action.equals(action) && !differsMaterially(prepared, fresh)) return;
    onChanged(fresh);
    throw refused(
      'review_changed',
      'The chain has changed since this review, and the proposal or its result is now different.',
      ['Nothing was sent. Close this dialog, read the updated review, and then decide again.'],
    );
  }
  async function propose(approves: boolean): Promise<void> {
    const outcome = await requestSignature({
      title: `Propose ${approves ? 'and approve ' : ''}${name}`,
      done: `Proposed ${name}${approves ? ', and approved it' : ''}.`,
      async prepare() {
        await requireUnchanged();
        onSigning?.();
        return [action, ...(approves ? [client.actions.approve(id, level, hash)] : [])];
      },
      command: [
        'propose',
        level,
        name,
        `${name}.json`,
        '--expires',
        expires,
        ...(approves ? ['--approve', level] : []),
      ],
      file: `${name}.json`,
      contents: Serializer.decode({ abi: MSIG_ABI, type: 'propose', data: action.data }),
    });
    if (outcome === 'failed') return onFailed?.();
    // A proposal with this name is now on the chain. Only the hash shows whether it is this proposal.
    const landed = outcome === 'landed' && (await client.openHash(id).catch(() => null));
    onSent(outcome === 'done' || landed === hash);
  }
  return (
    <>
      {allowed.status}
      {allowed.whyNot('propose', 'propose')}
      {allowed.may('propose') && (
        <>
          {acknowledgement}
          <div class="buttons">
            {mayApprove && (
              <button class="primary" disabled={isDisabled} onClick={() => run(() => propose(true))}>
                Propose and approve
              </button>
            )}
            <button
              class={mayApprove ? '' : 'primary'}
              disabled={isDisabled}
              onClick={() => run(() => propose(false))}
            >
              Propose
            </button>
          </div>
          <p class="quiet">
            Proposing does not count as approving. You pay for the proposal's RAM until it is executed or
            cancelled.
            {!mayApprove &&
              others.length > 0 &&
              ` This proposal requests your approval as ${listed(others)}. Connect as that permission to approve.`}
          </p>
        </>
      )}
    </>
  );
}

export function Preview(props: Props): JSX.Element {
  const { prepared } = props;
  const { transaction, hash, requested, notes, warnings } = prepared;
  const delay = Number(transaction.delay_sec);
  return (
    <>
      <Section title="Review">
        <div class="verdict">
          <p class="summary">{`Summary: ${prepared.summary}`}</p>
          <dl>
            <FindingsFact {...prepared} />
            <DryRunFact {...prepared} />
            <dt>Requests approval from</dt>
            <dd>{requested.join(', ')}</dd>
            <dt>Expires</dt>
            <dd>
              <Time time={formatTime(transaction.expiration.toMilliseconds())} />
            </dd>
            {delay > 0 && (
              <>
                <dt>Delay</dt>
                <dd>{formatDuration(delay)}</dd>
              </>
            )}
            <dt>Hash</dt>
            <dd>
              <code>{hash}</code>
            </dd>
          </dl>
          {notes.map((note) => (
            <p class="quiet">{note}</p>
          ))}
        </div>
      </Section>
      <Findings {...prepared} />
      <ObstaclesAndWarnings warnings={warnings} />
      <EffectsAndActions {...prepared} />
      <Section title="Submit the proposal">
        <ProposeButtons {...props} />
      </Section>
    </>
  );
}

export function Share({ proposed, isOnChain }: { proposed: Proposed; isOnChain: boolean }): JSX.Element {
  const link = proposalHref(proposed, proposed.hash);
  return (
    <Section
      title={
        isOnChain
          ? 'Send the signers this link'
          : 'Once the proposal is on the chain, send the signers this link'
      }
    >
      <p>
        The link includes the proposal's hash, so signers are warned if the proposal has been replaced. A
        signer who uses their own copy of this page can add the end of the link, starting at the #, to that
        copy's URL.
      </p>
      <Copyable label="the link" text={location.href.replace(/#.*/, '') + link} />
      <p>
        <a href={link}>Open the proposal</a>
      </p>
    </Section>
  );
}
