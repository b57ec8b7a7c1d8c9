// The notice that a proposal is no longer on the chain.
import type { JSX } from 'preact';
import type { ProposalId, Review } from '../../index.js';
import { splitLevel } from '../../internal.js';
import type { GoneError } from '../../internal.js';
import { ProposeAgain } from '../compose/again.js';
import { useApp } from '../core/context.js';
import { accountLink } from '../core/routes.js';
import { Notice } from '../ui/basics.js';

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

export function Ended({ id, error, review, linked, own }: Props): JSX.Element {
  const { history } = useApp().setup;
  const [mood, title] = HEADLINES[own ?? error.outcome ?? 'unknown'];
  const treasury = review?.progress && splitLevel(review.progress.level).actor;
  return (
    <Notice mood={mood} title={title}>
      {(!own || error.outcome) && error.advice.map((text) => <p>{text}</p>)}
      <div class="buttons">
        {treasury && <a class="button small" href={accountLink(treasury)}>{`Go to ${treasury}`}</a>}
        {history && (own ?? error.outcome) && (
          <ProposeAgain id={id} hash={review?.hash ?? linked} look="small" />
        )}
      </div>
    </Notice>
  );
}
