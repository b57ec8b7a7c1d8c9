// The notice that a proposal is no longer on the chain.
import type { JSX } from 'preact';
import type { ProposalHistory, ProposalId, Review } from '../../index.js';
import { splitLevel } from '../../internal.js';
import type { GoneError } from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { accountHref, inboxHref } from '../core/routes.js';
import { PastProposals } from '../lists/cards.js';
import { Loaded, Notice, WithTimes } from '../ui/basics.js';

/**
 * How a transaction that this page sent, and saw in a block, ended the proposal.
 * `unconfirmed` means that the proposal ended while the user was signing a transaction for it elsewhere.
 */
export type OwnEnding = 'executed' | 'cancelled' | 'unconfirmed';

const HEADLINES = {
  executed: ['good', 'This proposal was executed.'],
  cancelled: ['plain', 'This proposal was cancelled.'],
  scheduled: ['warning', 'This proposal was scheduled. Its actions can still fail, so check their effects.'],
  unconfirmed: [
    'warning',
    'This proposal has ended, but this page cannot tell whether your transaction ran.',
  ],
  unknown: ['plain', 'This proposal is not open.'],
} as const;

interface Props {
  id: ProposalId;
  error: GoneError;
  /** The last review that was read before the proposal ended. */
  review?: Review;
  expectedHash: string | null;
  own?: OwnEnding;
}

/** Shows the ended proposal's summary and approvals, from the history API. */
function PastProposal({ id, hash }: { id: ProposalId; hash: string | null }): JSX.Element {
  const { client } = useApp();
  const history = useLoad(() => client.history(id));
  const show = ({ proposals, defers }: ProposalHistory) => {
    const own = proposals.filter((each) => each.ended && (hash === null || each.hash === hash));
    return <PastProposals timelines={own} defers={defers} />;
  };
  return <Loaded from={history} text="Reading the history" show={show} />;
}

export function Ended({ id, error, review, expectedHash, own }: Props): JSX.Element {
  const { setup } = useApp();
  const known = own === 'unconfirmed' ? undefined : own;
  const [tone, title] = HEADLINES[known ?? error.outcome ?? own ?? 'unknown'];
  const treasury = review?.progress && splitLevel(review.progress.level).actor;
  return (
    <>
      <div class="ending">
        <Notice tone={tone} title={title}>
          {(!known || error.outcome) &&
            error.advice.map((text) => (
              <p>
                <WithTimes text={text} />
              </p>
            ))}
          {!known && !setup.history && (
            <p>{`To see how a proposal ended, ${setup.served ? 'restart "cyber-msig web" with --history-url' : 'enter a history API under Settings'}.`}</p>
          )}
          <p class="member">
            {treasury && <a href={accountHref(treasury)}>{`Go to ${treasury}`}</a>}
            {!known && !error.outcome && (
              <a href={inboxHref(id.proposer)}>{`Open the inbox of ${id.proposer}`}</a>
            )}
          </p>
        </Notice>
      </div>
      {error.outcome && <PastProposal id={id} hash={review?.hash ?? expectedHash} />}
    </>
  );
}
