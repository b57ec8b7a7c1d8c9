// The notice that the proposal on the screen was replaced by a new one with the same name.
import { useEffect, useRef } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import { useApp, useLoad } from '../core/context.js';
import { Notice } from '../ui/basics.js';

const ENDING_TRIES = 10;
const ENDING_PAUSE_MS = 4000;

/** @param hash The hash of the proposal that now has the name. */
export function Replaced({
  review,
  hash,
  since,
  openReplacement,
}: {
  review: Review;
  hash: string;
  since?: string;
  openReplacement: () => void;
}): JSX.Element {
  const { client } = useApp();
  const { proposer, proposal_name, now } = review;
  const ending = useLoad(() =>
    client.ending({ proposer, proposal_name, hash: review.hash, seenAt: now, since, isReplaced: true }),
  );
  // The history may not have indexed the ending yet.
  const tries = useRef(0);
  useEffect(() => {
    if (ending.value?.isKnown !== false || tries.current++ >= ENDING_TRIES) return undefined;
    const timer = setTimeout(ending.retry, ENDING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [ending.value]);
  const isSame = hash === review.hash;
  return (
    <Notice
      tone="bad"
      title={
        isSame
          ? 'This proposal has ended, and the same transaction was proposed again.'
          : 'This proposal was replaced while you were reading it.'
      }
    >
      {isSame ? (
        <p>
          If the first proposal was executed, the new one would repeat its actions and could pay twice. Find
          out how the first proposal ended before you approve. A node that is behind can also cause this
          message.
        </p>
      ) : (
        <p>
          The proposal below is no longer on the chain. A different transaction now has the same name. Its
          hash is <code>{hash}</code>.
        </p>
      )}
      {ending.value?.sentences.map((text) => (
        <p>{text}</p>
      ))}
      <button onClick={openReplacement}>Review the new proposal</button>
    </Notice>
  );
}
