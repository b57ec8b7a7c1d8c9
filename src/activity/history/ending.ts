// Finds out how one particular proposal ended. Names are reused, so a timeline is never chosen by its name alone.
import { MsigError } from '../../antelope/errors.js';
import type { RefusedError } from '../../antelope/errors.js';
import { capitalized, count } from '../../antelope/text.js';
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { BEHIND_MS } from '../../chain/view.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Store } from '../../msig/store.js';
import { readTimelines } from './history.js';
import type { Coverage } from './apis/history-api.js';
import type { TimelineEntry, Timeline } from './timelines.js';

export type Outcome = 'executed' | 'scheduled' | 'cancelled';

/** A span of chain time, in milliseconds. At some point in this span, a proposal was read and was open. */
export interface Period {
  from: number;
  to: number;
}

/** A search begins this long before a proposal was seen, in case the node that showed the proposal was behind. */
export const LOOK_BACK_MS = 15_000;
const MOST_LISTED = 10;

export const timeOf = (entry: TimelineEntry): number => Date.parse(entry.time);

/**
 * Picks the timelines with this hash from those of one name. A timeline whose `propose` is older than the search may
 * have no hash. Such a timeline is picked only if no other timeline could have been open when the proposal was seen.
 */
export function timelinesWithHash(
  timelines: readonly Timeline[],
  { since = Infinity }: Coverage,
  hash: string,
  seen?: Period,
): Timeline[] {
  const couldBeSeen = timelines.filter(
    ({ hash: own, proposed, ended }) =>
      seen &&
      since <= seen.from &&
      (own ?? hash) === hash &&
      (!proposed || timeOf(proposed) <= seen.to) &&
      (!ended || timeOf(ended) >= seen.from),
  );
  return timelines.filter(
    (each) => each.hash === hash || (couldBeSeen.length === 1 && couldBeSeen[0] === each),
  );
}

export function outcomeOf({ outcome }: Timeline, defers: boolean): Outcome | null {
  if (outcome === 'executed') return defers ? 'scheduled' : 'executed';
  return outcome === 'cancelled' ? outcome : null;
}

/** The proposal to look up. Without a hash, every proposal that has had the name is described. */
export interface EndingQuery extends ProposalId {
  since?: string;
  hash?: string;
  /** When the proposal was last seen open, as an ISO date. */
  seenAt?: string;
  /** True if a different proposal has the name now. */
  isReplaced?: boolean;
}

/** The error that `review` throws for a proposal that is no longer on the chain. */
export type GoneError = RefusedError & Pick<EndingAdvice, 'outcome'>;

export interface EndingAdvice {
  /** False if the history does not show an ending. It may show one later. */
  isKnown: boolean;
  /** Present if exactly one proposal fits the query, and the history shows its ending. */
  outcome?: Outcome;
  sentences: string[];
}

// A review reads the chain's time and the rows in parallel, so the rows may be this much older or newer than that time.
const READING_MS = 2000;

function endingWords(timeline: Timeline, defers: boolean): string {
  const { ended, proposed } = timeline;
  if (ended) {
    return `was ${outcomeOf(timeline, defers)} by ${ended.by} at ${ended.time}, in transaction ${ended.transaction_id}.`;
  }
  return `${proposed ? `was proposed at ${proposed.time}` : 'was open'}, and the history does not show how it ended.`;
}

function describeName(timelines: readonly Timeline[], defers: boolean): string[] {
  const [only] = timelines;
  if (only && timelines.length === 1) {
    const hash = only.hash ? `had the hash ${only.hash}` : 'has no hash in the history';
    return [
      `A proposal with this name ${endingWords(only, defers)}`,
      `That proposal ${hash}. An earlier proposal may have had the same name, so check that this is the one you mean.`,
    ];
  }
  const shown = timelines.slice(-MOST_LISTED);
  return [
    `${count(timelines.length, 'proposal')} have had this name${shown.length < timelines.length ? `, and the last ${MOST_LISTED} are listed here` : ''}. Find yours by its hash:`,
    ...shown.map(
      (each) =>
        `The proposal with ${each.hash ? `the hash ${each.hash}` : 'an unknown hash'} ${endingWords(each, defers)}`,
    ),
  ];
}

function describeHash(own: readonly Timeline[], defers: boolean, subject: string): string[] {
  if (own.length === 1) return own.map((each) => `${subject} ${endingWords(each, defers)}`);
  return [
    `The same transaction was proposed ${own.length} times under this name.`,
    ...own
      .slice(-MOST_LISTED)
      .map((each) => `Proposal number ${own.indexOf(each) + 1} ${endingWords(each, defers)}`),
  ];
}

/** Describes how a proposal that is gone or replaced ended. If the history API fails, the result says so instead. */
export async function endingAdvice(
  store: Store,
  endpoint: Endpoint,
  query: EndingQuery,
): Promise<EndingAdvice> {
  const { proposer, proposal_name, hash, seenAt, isReplaced } = query;
  const from = seenAt === undefined ? undefined : Date.parse(seenAt);
  const seen = from === undefined ? undefined : { from, to: from + READING_MS };
  const since = query.since ?? (seen && formatTime(seen.from - LOOK_BACK_MS));
  const { timelines, coverage } = await readTimelines(store, endpoint, {
    proposer,
    proposal_name,
    since,
  }).catch((error: unknown) => {
    // An error in the caller's own options is thrown, so that the caller can fix it.
    if (!(error instanceof MsigError) || (error.kind === 'input' && !seen)) throw error;
    return { timelines: [] as Timeline[], coverage: { notes: [error.message] } as Coverage };
  });
  // The search starts early in order to find the `propose`. Endings from that extra time belong to other proposals,
  // and are left out unless the caller chose how far back to look.
  const past = timelines.filter(({ ended }) =>
    ended ? !seen || query.since !== undefined || timeOf(ended) >= seen.from - READING_MS : !isReplaced,
  );
  const own =
    hash === undefined
      ? past
      : timelinesWithHash(timelines, coverage, hash, seen).filter((each) => past.includes(each));
  const others =
    hash !== undefined && own.length < past.length
      ? ['This name has also been used for a different proposal.']
      : [];
  const { until, notes } = coverage;
  const subject = isReplaced ? 'the earlier proposal' : 'the proposal';
  if (!own.some(({ ended }) => ended)) {
    const span =
      coverage.since === undefined ? '' : ` The search went back to ${formatTime(coverage.since)}.`;
    return {
      isKnown: false,
      sentences: [`The history does not show how ${subject} ended.${span}`, ...others, ...notes],
    };
  }
  const defers = await store.defers();
  const isBehind = until === undefined || (await store.view.info()).now - until > BEHIND_MS;
  const lag = `The history API may be behind${until === undefined ? '' : `, because its data ends at ${formatTime(until)}`}. A later proposal with this name may be missing.`;
  const endings =
    hash === undefined ? describeName(own, defers) : describeHash(own, defers, capitalized(subject));
  const isSure = own.length === 1 && (hash !== undefined || !isBehind);
  const outcome = (isSure && outcomeOf(own[0] as Timeline, defers)) || undefined;
  return { isKnown: true, outcome, sentences: [...endings, ...others, ...(isBehind ? [lag] : [])] };
}
