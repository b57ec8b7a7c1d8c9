// The notice that a proposal is no longer on the chain.
import type { JSX } from 'preact';
import type { ProposalHistory, ProposalId, Review } from '../../index.js';
import { splitLevel } from '../../internal.js';
import type { GoneError } from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { accountLink, inboxLink } from '../core/routes.js';
import { PastProposals } from '../lists/cards.js';
import { Loaded, Notice, WithTimes } from '../ui/basics.js';

/**
 * How this page itself ended the proposal, in a transaction that is in a block.
 * `unconfirmed`: it ended while a transaction about it was waiting to be signed elsewhere.
 */
export type OwnEnding = 'executed' | 'cancelled' | 'unconfirmed';

const HEADLINES = {
  executed: ['good', 'This proposal was executed.'],
  cancelled: ['plain', 'This proposal was cancelled.'],
  scheduled: ['warning', 'This proposal was scheduled. Its actions can still fail, so check their effect.'],
  unconfirmed: [
    'warning',
    'This proposal has ended, but this page cannot tell whether your transaction ran.',
  ],
  unknown: ['plain', 'This proposal is not open.'],
} as const;

interface Props {
  id: ProposalId;
  error: GoneError;
  /** As it was last read. */
  review?: Review;
  linked: string | null;
  own?: OwnEnding;
}

/** What it asked for and who approved it, from the history. */
function PastProposal({ id, hash }: { id: ProposalId; hash: string | null }): JSX.Element {
  const { client } = useApp();
  const history = useLoad(() => client.history(id));
  const show = ({ proposals, defers }: ProposalHistory) => {
    const own = proposals.filter((each) => each.ended && (hash === null || each.hash === hash));
    return <PastProposals timelines={own} defers={defers} />;
  };
  return <Loaded from={history} text="Reading the history" show={show} />;
}

export function Ended({ id, error, review, linked, own }: Props): JSX.Element {
  const { setup } = useApp();
  const known = own === 'unconfirmed' ? undefined : own;
  const [mood, title] = HEADLINES[known ?? error.outcome ?? own ?? 'unknown'];
  const treasury = review?.progress && splitLevel(review.progress.level).actor;
  return (
    <>
      <div class="ending">
        <Notice mood={mood} title={title}>
          {(!known || error.outcome) &&
            error.advice.map((text) => (
              <p>
                <WithTimes text={text} />
              </p>
            ))}
          {!known && !setup.history && (
            <p>{`To see how it ended, name a history API ${setup.served ? 'with --history-url' : 'under Settings'}.`}</p>
          )}
          <p class="member">
            {treasury && <a href={accountLink(treasury)}>{`Go to ${treasury}`}</a>}
            {!known && !error.outcome && (
              <a href={inboxLink(id.proposer)}>{`Open the inbox of ${id.proposer}`}</a>
            )}
          </p>
        </Notice>
      </div>
      {error.outcome && <PastProposal id={id} hash={review?.hash ?? linked} />}
    </>
  );
}
