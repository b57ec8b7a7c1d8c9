// How one particular proposal ended. Names are reused, so the name alone never chooses a timeline.
import { MsigError } from '../../antelope/errors.js';
import type { RefusedError } from '../../antelope/errors.js';
import { count } from '../../antelope/text.js';
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { BEHIND_MS } from '../../chain/view.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Store } from '../../msig/store.js';
import { readTimelines } from './history.js';
import type { Coverage } from './sources/source.js';
import type { TimelineEntry, Timeline } from './timelines.js';

export type Outcome = 'executed' | 'scheduled' | 'cancelled';

/** The chain's time, in milliseconds, between which a proposal was read and was open. */
export interface Period {
  from: number;
  to: number;
}

/** A search begins this much before a proposal was seen, in case the node that showed it was behind. */
export const LOOK_BACK_MS = 15_000;
const MOST_LISTED = 10;

export const timeOf = (entry: TimelineEntry): number => Date.parse(entry.time);

/**
 * Of one name's timelines, those of the transaction with this hash. A timeline whose `propose` is older than the search
 * may have no hash. It is taken only if no other could have been open when the proposal was seen.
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

/** The proposal whose ending is asked for. Without a hash, every proposal that had the name is described. */
export interface EndingQuery extends ProposalId {
  since?: string;
  hash?: string;
  /** When it was last seen open, as an ISO date. */
  seenAt?: string;
  /** Another proposal has the name now. */
  isReplaced?: boolean;
}

/** The error for a proposal that is gone, as `review` gives it. */
export type GoneError = RefusedError & Pick<EndingAdvice, 'outcome'>;

export interface EndingAdvice {
  /** False if the history does not show an ending, or not yet. */
  isKnown: boolean;
  /** Present if exactly one proposal fits the query, and the history shows its ending. */
  outcome?: Outcome;
  sentences: string[];
}

// A review reads the chain's time and the rows side by side.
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
      `It ${endingWords(only, defers)}`,
      `That proposal ${hash}. An earlier one may have had the same name.`,
    ];
  }
  const shown = timelines.slice(-MOST_LISTED);
  return [
    `${count(timelines.length, 'proposal')} have had this name. Find yours by its hash${shown.length < timelines.length ? `, among the last ${MOST_LISTED}` : ''}:`,
    ...shown.map(
      (each) =>
        `The one with ${each.hash ? `the hash ${each.hash}` : 'an unknown hash'} ${endingWords(each, defers)}`,
    ),
  ];
}

function describeHash(own: readonly Timeline[], defers: boolean): string[] {
  if (own.length === 1) return own.map((each) => `It ${endingWords(each, defers)}`);
  return [
    `The same transaction was proposed ${own.length} times under this name.`,
    ...own.slice(-MOST_LISTED).map((each) => `Number ${own.indexOf(each) + 1} ${endingWords(each, defers)}`),
  ];
}

/** For a proposal that is gone or replaced. A source that fails is only a reason why nothing can be said. */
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
    // A fault in the caller's own options is the caller's to correct.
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
      ? ['This name has also been used for another proposal.']
      : [];
  const { until, notes } = coverage;
  if (!own.some(({ ended }) => ended)) {
    const span = coverage.since === undefined ? '' : `, as far back as ${formatTime(coverage.since)}`;
    return {
      isKnown: false,
      sentences: [`The history does not show how it ended${span}.`, ...others, ...notes],
    };
  }
  const defers = await store.defers();
  const isBehind = until === undefined || (await store.view.info()).now - until > BEHIND_MS;
  const lag = `The history may be behind${until === undefined ? '' : `, as it ends at ${formatTime(until)}`}. It may lack a later proposal of this name.`;
  const endings = hash === undefined ? describeName(own, defers) : describeHash(own, defers);
  const isSure = own.length === 1 && (hash !== undefined || !isBehind);
  const outcome = (isSure && outcomeOf(own[0] as Timeline, defers)) || undefined;
  return { isKnown: true, outcome, sentences: [...endings, ...others, ...(isBehind ? [lag] : [])] };
}
