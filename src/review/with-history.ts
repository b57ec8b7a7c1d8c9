// Adds what only a history API knows to a review: earlier executions of the same transaction, and reasons for declines.
import { MsigError } from '../antelope/errors.js';
import type { Timeline } from '../activity/history/timelines.js';
import { sleep } from '../chain/pace.js';
import { titleOf } from '../msig/actions.js';
import { finding, mostSeriousFirst } from './findings/finding.js';
import type { Finding, FindingCode } from './findings/finding.js';
import type { Review } from './types.js';

const OWN_CODES: FindingCode[] = ['executed_before', 'history_unread'];

function reasonsOf(review: Review, timelines: readonly Timeline[]): NonNullable<Review['decline_reasons']> {
  const own = timelines.findLast((each) => titleOf(each) === titleOf(review));
  // The history can be behind, and still show an earlier proposal of this name.
  if (own?.outcome !== 'open' || (own.hash ?? review.hash) !== review.hash) return [];
  return own.declined.flatMap(({ by: level, reason }) =>
    reason && review.declined.includes(level) ? { level, reason } : [],
  );
}

function findingsOf({ hash }: Review, timelines: readonly Timeline[]): Finding[] {
  const runs = timelines.filter((each) => each.hash === hash && each.outcome === 'executed');
  const { proposer, proposal_name, ended } = runs.at(-1) ?? {};
  if (!ended) return [];
  const often = runs.length > 1 ? ` ${runs.length} times, most recently` : '';
  const text = `The same transaction has already been executed${often} as ${proposal_name} by ${proposer}, at ${ended.time}, in transaction ${ended.transaction_id}. Executing this proposal would repeat those actions, including any payment. Check that this is intended.`;
  return [finding('executed_before', null, text)];
}

/**
 * A reused review may already have findings from the history. The new findings replace them.
 * @param patience How long to wait, in milliseconds. The review then says that the search is still running.
 */
export async function withHistory(
  review: Review,
  history: Promise<Timeline[]>,
  patience?: number,
): Promise<Review> {
  const old = review.findings.filter(({ code }) => OWN_CODES.includes(code));
  const unread = (cause: string) => [
    ...old.filter(({ code }) => code === 'executed_before'),
    finding(
      'history_unread',
      null,
      `The review cannot tell whether the same transaction has been executed before. ${cause} Check that this proposal is not a repeat.`,
    ),
  ];
  let { decline_reasons = [] } = review;
  const read = (timelines: Timeline[]) => {
    decline_reasons = reasonsOf(review, timelines);
    return findingsOf(review, timelines);
  };
  const searched = history.then(read, (error: unknown) => {
    if (!(error instanceof MsigError) || error.code === 'invalid_time') throw error;
    return unread(error.message);
  });
  const timeOut =
    patience === undefined
      ? []
      : [sleep(patience).then(() => unread('The history is still being searched.'))];
  const added = await Promise.race([searched, ...timeOut]);
  const cautions = added.filter(({ severity }) => severity !== 'note').map(({ text }) => text);
  const warnings = review.warnings.filter((warning) => !old.some(({ text }) => text === warning));
  const dangers = review.findings.filter(({ severity }) => severity === 'danger').length;
  return {
    ...review,
    decline_reasons,
    findings: mostSeriousFirst([...added, ...review.findings.filter((each) => !old.includes(each))]),
    warnings: warnings.toSpliced(dangers, 0, ...cautions),
  };
}
