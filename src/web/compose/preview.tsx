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
import { proposalLink } from '../core/routes.js';
import type { Identity } from '../core/signing.js';
import {
  Consequences,
  DryRunFact,
  Findings,
  FindingsFact,
  Hindrances,
  useAcknowledgement,
} from '../examination/examination.js';
import { Copyable, Section, Time } from '../ui/basics.js';
import { useAllowed } from '../wallets/allowed.js';

interface Props {
  prepared: PreparedProposal;
  /** The draft is already being proposed, so it must not be sent again. */
  isSigning?: boolean;
  /** Drafts and reviews the same proposal once more, from the chain as it is now. */
  prepareAgain(same: { name: string; expires: string }): Promise<PreparedProposal>;
  /** The new review differs from the one on the screen, so nothing was sent. */
  onChanged(fresh: PreparedProposal): void;
  /** Called just before a wallet gets the proposal. */
  onSigning?(): void;
  onFailed?(): void;
  /** `isOnChain` is false if it was handed to another wallet, or sent and not confirmed. */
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
  const { client, act, identity } = useApp();
  const { level } = identity as Identity;
  const { action, hash, requested } = prepared;
  const [id, allowed] = [proposedBy(prepared), useAllowed()];
  const name = id.proposal_name;
  const expires = formatTime(prepared.transaction.expiration.toMilliseconds());
  const [isClear, acknowledgement] = useAcknowledgement(prepared);
  // The dialog can be closed while the transaction is on its way, and a second one must wait for its result.
  const { isBusy, run } = useTask();
  const isDisabled = !isClear || isBusy || isSigning;
  const mayApprove = requested.includes(level) && allowed.may('approve');
  const others = requested.filter((each) => each !== level && splitLevel(each).actor === id.proposer);

  // The review on the screen may be hours old, and a step of members is built on the members of that time.
  async function requireUnchanged(): Promise<void> {
    const fresh = await prepareAgain({ name, expires });
    if (fresh.action.equals(action) && !differsMaterially(prepared, fresh)) return;
    onChanged(fresh);
    throw refused('review_changed', 'The chain has changed since this review, and so has the result.', [
      'Nothing was sent. Close this, read the updated review, and then decide again.',
    ]);
  }
  async function propose(approves: boolean): Promise<void> {
    const outcome = await act({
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
    // Something with this name has landed, and only its hash shows that it is this proposal.
    const landed = outcome === 'landed' && (await client.openHash(id).catch(() => null));
    onSent(outcome === 'done' || landed === hash);
  }
  return (
    <>
      {allowed.status}
      {allowed.instead('propose', 'propose')}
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
            Proposing alone is not approving. You pay for the proposal's RAM until it ends.
            {!mayApprove &&
              others.length > 0 &&
              ` It asks for your approval as ${listed(others)}. Connect as that permission to approve.`}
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
          <p class="asks">{`Asks to ${prepared.summary}`}</p>
          <dl>
            <FindingsFact {...prepared} />
            <DryRunFact {...prepared} />
            <dt>Will ask</dt>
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
      <Hindrances obstacles={[]} doubts={warnings} />
      <Consequences {...prepared} />
      <Section title="Propose it">
        <ProposeButtons {...props} />
      </Section>
    </>
  );
}

export function Share({ proposed, isOnChain }: { proposed: Proposed; isOnChain: boolean }): JSX.Element {
  const link = proposalLink(proposed, proposed.hash);
  return (
    <Section title={isOnChain ? 'Send the signers this link' : 'Once it is sent, send the signers this link'}>
      <p>
        The link holds the hash, so signers are warned if another proposal has taken its name. If they use
        another copy of this page, they add the part from the # on to their own address.
      </p>
      <Copyable label="the link" text={location.href.replace(/#.*/, '') + link} />
      <p>
        <a href={link}>Open the proposal</a>
      </p>
    </Section>
  );
}
