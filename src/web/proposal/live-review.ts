import { useEffect, useRef, useState } from 'preact/hooks';
import { InputError, RefusedError } from '../../index.js';
import type { ProposalId, Review } from '../../index.js';
import { formatTime, isReplaced } from '../../internal.js';
import type { GoneError } from '../../internal.js';
import { useApp } from '../core/context.js';

interface Shown {
  /** The last review of the proposal that was shown first. */
  review?: Review;
  /** Why the last reading failed. */
  error?: unknown;
  /** It was once found to be gone, so whatever has its name later is another proposal. */
  hasEnded?: boolean;
  /** The hash of another proposal that now has the name. It is the same hash if the transaction was proposed again. */
  swappedFor?: string;
}

export interface LiveReview extends Shown {
  /** How far back to search the history for its ending. */
  since?: string;
  /** Reads the proposal now, and simulates it only if it has changed. */
  refresh(): void;
  /** Simulates it again, and shows the result. */
  simulate(): Promise<Review>;
}

const SHORTEST_PAUSE_MS = 4000;
const LONGEST_PAUSE_MS = 30_000;
// The node is kept busy for at most this share of the time.
const LOAD = 0.1;
// The trace API takes a request for each block of a search.
const LONGEST_SEARCH_MS = 30 * 60_000;
const MARGIN_MS = 2000;
// The first search of the history can be long, and must not keep the approvals on the screen from being updated.
const HISTORY_WAIT_MS = 1000;
const HISTORY_WAIT_BEFORE_SIGNING_MS = 5000;

export const isGone = (error: unknown): error is GoneError =>
  error instanceof RefusedError && error.code === 'proposal_not_found';

/** Whether the later review is of another proposal, which may hold the same transaction. */
export function isOfAnother(earlier: Review, later: Review): boolean {
  const fingerprintOf = ({ hash, description, approvals, declined }: Review) => ({
    hash,
    description,
    levels: approvals.map(({ level }) => level),
    voted: [...approvals.filter(({ time }) => time !== null).map(({ level }) => level), ...declined],
  });
  return isReplaced(fingerprintOf(earlier), fingerprintOf(later));
}

/** Keeps the approvals current without repeating the dry run, and never lets another proposal take this one's place. */
export function useLiveReview(id: ProposalId, linked?: string): LiveReview {
  const { client } = useApp();
  const [state, setState] = useState<Shown>({});
  const [round, setRound] = useState(0);
  const latest = useRef<Review | undefined>(undefined);
  const firstSeen = useRef(Infinity);

  // The search goes back to when the page was opened, because a repeat between two polls can leave the rows unchanged.
  function shownSince(): string | undefined {
    if (!latest.current) return undefined;
    return formatTime(
      Math.max(firstSeen.current - MARGIN_MS, Date.parse(latest.current.now) - LONGEST_SEARCH_MS),
    );
  }

  function show(review: Review): void {
    latest.current = review;
    firstSeen.current = Math.min(firstSeen.current, Date.parse(review.now));
    setState((shown) => {
      if (shown.swappedFor) return shown;
      const isOther = shown.review && (shown.hasEnded || isOfAnother(shown.review, review));
      return isOther ? { review: shown.review, swappedFor: review.hash } : { review };
    });
  }

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    let isStale = false;
    async function read(): Promise<void> {
      const [start, previous] = [Date.now(), latest.current];
      const { review, error } = await client
        .review(id, {
          previous,
          hash: linked,
          shownSince: shownSince(),
          patience: HISTORY_WAIT_MS,
        })
        .then(
          (found): Shown => ({ review: found }),
          (thrown: unknown): Shown => ({ error: thrown }),
        );
      if (isStale) return;
      if (!review) {
        setState((shown) =>
          shown.swappedFor
            ? shown
            : { review: shown.review, error, hasEnded: shown.hasEnded || isGone(error) },
        );
      }
      // A dry run that ended meanwhile is newer than the one that this reading has reused.
      else if (latest.current === previous) show(review);
      if (error instanceof InputError) return;
      // A time-out must not put off the next try for long, but a search of the history may.
      const longest = error instanceof RefusedError ? Infinity : LONGEST_PAUSE_MS;
      const pause = Math.min(longest, Math.max(SHORTEST_PAUSE_MS, (Date.now() - start) / LOAD));
      // A reading that waited for the history says nothing of how busy the node is.
      const isSearching = review?.findings.some(({ code }) => code === 'history_unread');
      timer = setTimeout(read, isSearching ? SHORTEST_PAUSE_MS : pause);
    }
    if (!state.swappedFor) void read();
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  }, [round, state.swappedFor]);

  return {
    ...state,
    since: shownSince(),
    refresh: () => setRound((last) => last + 1),
    async simulate() {
      const review = await client.review(id, {
        hash: state.review?.hash,
        shownSince: shownSince(),
        patience: HISTORY_WAIT_BEFORE_SIGNING_MS,
      });
      show(review);
      return review;
    },
  };
}
