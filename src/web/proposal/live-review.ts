import { useEffect, useRef, useState } from 'preact/hooks';
import { InputError, RefusedError } from '../../index.js';
import type { ProposalId, Review } from '../../index.js';
import { formatTime, isReplaced } from '../../internal.js';
import type { GoneError } from '../../internal.js';
import { useApp } from '../core/context.js';

interface Shown {
  /** The latest review of the proposal that was shown first. A review of its replacement is never stored here. */
  review?: Review;
  /** The error from the last poll, if that failed. */
  error?: unknown;
  /** True once the proposal was found to be gone. Any later proposal with its name is a different proposal. */
  hasEnded?: boolean;
  /**
   * The hash of the proposal that replaced this one. The hash is unchanged if the same transaction was proposed
   * again.
   */
  replacedBy?: string;
}

export interface LiveReview extends Shown {
  /** How far back to search the history API to learn how the proposal ended. */
  since?: string;
  /** Reads the proposal now, and simulates it only if it has changed. */
  refresh(): void;
  /** Simulates the proposal again, and shows the result. */
  simulate(): Promise<Review>;
}

const SHORTEST_PAUSE_MS = 4000;
const LONGEST_PAUSE_MS = 30_000;
// Polling keeps the node busy for at most this share of the time.
const MAX_BUSY_SHARE = 0.1;
// Searching the trace API takes one request for each block.
const LONGEST_SEARCH_MS = 30 * 60_000;
const MARGIN_MS = 2000;
// The first search of the history can be long, and must not keep the approvals on the screen from being updated.
const HISTORY_WAIT_MS = 1000;
const HISTORY_WAIT_BEFORE_SIGNING_MS = 5000;

export const isGone = (error: unknown): error is GoneError =>
  error instanceof RefusedError && error.code === 'proposal_not_found';

/** Whether the later review is of a different proposal, even if that contains the same transaction. */
export function isDifferentProposal(earlier: Review, later: Review): boolean {
  const fingerprintOf = ({ hash, description, approvals, declined }: Review) => ({
    hash,
    description,
    levels: approvals.map(({ level }) => level),
    voted: [...approvals.filter(({ time }) => time !== null).map(({ level }) => level), ...declined],
  });
  return isReplaced(fingerprintOf(earlier), fingerprintOf(later));
}

/** Keeps the approvals current without repeating the dry run. It never silently switches to a replacement proposal. */
export function useLiveReview(id: ProposalId, expectedHash?: string): LiveReview {
  const { client } = useApp();
  const [state, setState] = useState<Shown>({});
  const [round, setRound] = useState(0);
  const latest = useRef<Review | undefined>(undefined);
  const firstSeen = useRef(Infinity);

  // Search back to when the page was opened.
  // If a proposal is executed and repeated between two polls, its rows may not change.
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
      if (shown.replacedBy) return shown;
      const isDifferent = shown.review && (shown.hasEnded || isDifferentProposal(shown.review, review));
      return isDifferent ? { review: shown.review, replacedBy: review.hash } : { review };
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
          hash: expectedHash,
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
          shown.replacedBy
            ? shown
            : { review: shown.review, error, hasEnded: shown.hasEnded || isGone(error) },
        );
      }
      // If a dry run finished during this poll, keep its review, which is newer than the dry run that this poll reused.
      else if (latest.current === previous) show(review);
      if (error instanceof InputError) return;
      // The pause after a time-out is capped. The pause after a slow search of the history is not.
      const longest = error instanceof RefusedError ? Infinity : LONGEST_PAUSE_MS;
      const pause = Math.min(longest, Math.max(SHORTEST_PAUSE_MS, (Date.now() - start) / MAX_BUSY_SHARE));
      // Time spent waiting for the history API does not show how busy the node is.
      const isSearching = review?.findings.some(({ code }) => code === 'history_unread');
      timer = setTimeout(read, isSearching ? SHORTEST_PAUSE_MS : pause);
    }
    if (!state.replacedBy) void read();
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  }, [round, state.replacedBy]);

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
