import { useEffect, useState } from 'preact/hooks';
import { InputError, RefusedError } from '../../index.js';
import type { ProposalId, Review } from '../../index.js';
import { useApp } from '../context.js';

export interface LiveReview {
  /** The last review that had the hash of the first. */
  review?: Review;
  /** Why the last reading failed. */
  error?: unknown;
  /** The hash of another proposal that now bears the name. */
  swappedFor?: string;
  refresh(): void;
}

const SHORTEST_PAUSE_MS = 4000;
const LONGEST_PAUSE_MS = 30_000;
// The node is kept busy for at most this share of the time.
const LOAD = 0.1;

/** Keeps a review current, and never lets another proposal take its place. */
export function useLiveReview(id: ProposalId): LiveReview {
  const { client } = useApp();
  const [state, setState] = useState<Omit<LiveReview, 'refresh'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    let isStale = false;
    async function read(): Promise<void> {
      const start = Date.now();
      const next = await client.review(id).then(
        (review) => ({ review, error: undefined }),
        (error: unknown) => ({ review: undefined, error }),
      );
      if (isStale) return;
      setState((shown) => {
        if (shown.swappedFor) return shown;
        const isOther = next.review && shown.review && next.review.hash !== shown.review.hash;
        return isOther
          ? { review: shown.review, swappedFor: next.review?.hash }
          : { review: next.review ?? shown.review, error: next.error };
      });
      if (next.error instanceof InputError) return;
      // A time-out must not put off the next try for long, but a search of the history may.
      const longest = next.error instanceof RefusedError ? Infinity : LONGEST_PAUSE_MS;
      timer = setTimeout(read, Math.min(longest, Math.max(SHORTEST_PAUSE_MS, (Date.now() - start) / LOAD)));
    }
    if (!state.swappedFor) void read();
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  }, [round, state.swappedFor]);
  return { ...state, refresh: () => setRound((last) => last + 1) };
}
