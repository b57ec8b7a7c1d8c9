// The notice that another proposal has taken the name of the one on the screen.
import { useEffect, useRef } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import { useApp, useLoad } from '../core/context.js';
import { Notice } from '../ui/basics.js';

const ENDING_TRIES = 10;
const ENDING_PAUSE_MS = 4000;

/** @param hash Of the proposal that has the name now. */
export function Replaced({
  review,
  hash,
  since,
  startAfresh,
}: {
  review: Review;
  hash: string;
  since?: string;
  startAfresh: () => void;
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
      mood="bad"
      title={
        isSame
          ? 'This proposal has ended, and the same transaction was proposed again.'
          : 'This proposal was swapped while you were reading.'
      }
    >
      {isSame ? (
        <p>
          If the first one was executed, the new one would do the same again, such as paying twice. Find out
          how the first one ended before you approve. A node that is behind can also cause this message.
        </p>
      ) : (
        <p>
          What you see below is gone. Another transaction took its name, with the hash <code>{hash}</code>.
        </p>
      )}
      {ending.value?.sentences.map((text) => (
        <p>{text}</p>
      ))}
      <button onClick={startAfresh}>Read the new one from the start</button>
    </Notice>
  );
}
