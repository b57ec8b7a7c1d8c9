// The notice that a proposal is no longer on the chain.
import type { JSX } from 'preact';
import type { ProposalHistory, ProposalId, Review } from '../../index.js';
import { splitLevel } from '../../internal.js';
import type { GoneError } from '../../internal.js';
import { useApp, useLoad } from '../core/context.js';
import { accountLink } from '../core/routes.js';
import { PastProposals } from '../lists/cards.js';
import { Loaded, Notice, WithTimes } from '../ui/basics.js';

/** How this page itself ended the proposal, in a transaction that is in a block. */
export type OwnEnding = 'executed' | 'cancelled';

const HEADLINES = {
  executed: ['good', 'This proposal was executed.'],
  cancelled: ['plain', 'This proposal was cancelled.'],
  scheduled: ['warning', 'This proposal was scheduled. Its actions can still fail, so check their effect.'],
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
  const [mood, title] = HEADLINES[own ?? error.outcome ?? 'unknown'];
  const treasury = review?.progress && splitLevel(review.progress.level).actor;
  return (
    <>
      <div class="ending">
        <Notice mood={mood} title={title}>
          {(!own || error.outcome) &&
            error.advice.map((text) => (
              <p>
                <WithTimes text={text} />
              </p>
            ))}
          {treasury && (
            <p>
              <a href={accountLink(treasury)}>{`Go to ${treasury}`}</a>
            </p>
          )}
        </Notice>
      </div>
      {error.outcome && <PastProposal id={id} hash={review?.hash ?? linked} />}
    </>
  );
}
