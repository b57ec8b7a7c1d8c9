// Asks a second node for everything that a review depends on, and has that node repeat the dry runs.
import { NodeError } from '../antelope/errors.js';
import { Budget } from '../chain/budget.js';
import { crossCheck, PAUSE_MS, ROUNDS, unknownCheck } from '../chain/cross-check.js';
import type { CrossCheck, Fact } from '../chain/cross-check.js';
import { sleep } from '../chain/pace.js';
import { BEHIND_MS, ChainView } from '../chain/view.js';
import type { NodeConnection } from '../chain/view.js';
import type { ProposalId } from '../msig/actions.js';
import { hashOf } from '../msig/rows.js';
import { groupApprovals } from '../msig/status.js';
import type { Store } from '../msig/store.js';
import { simulate } from '../simulate/simulate.js';
import { couldDriftTo, differingPaths, exampleOf, OUTCOME, comparableValuesOf, partOf } from './compare.js';
import type { ComparableValues } from './compare.js';
import { readContracts } from './evidence/contracts.js';
import type { EvidenceReader } from './evidence/gather.js';
import { examine } from './examine.js';
import type { Examination } from './types.js';

/** If neither node could simulate or measure, the result says what was not compared. */
function agreementOn({ dry_run, effects }: Examination): CrossCheck {
  const agrees: CrossCheck = { outcome: 'agrees', differences: [] };
  if (dry_run.outcome === 'fails' || effects.why_unmeasured === undefined) return agrees;
  const reason = effects.traced
    ? 'Neither node measured the balances, so they were not compared.'
    : 'Neither node completed a dry run, so its outcome was not compared.';
  return { ...agrees, reason };
}

export function proposalFacts({ store, id }: { store: Store; id: ProposalId }): Fact[] {
  const row = (view: ChainView) => store.withView(view).proposalRow(id);
  async function approvals(view: ChainView): Promise<string> {
    const tables = store.withView(view);
    const [found, invalidations] = await Promise.all([tables.approvalsRow(id), tables.invalidations()]);
    return JSON.stringify([groupApprovals(found, invalidations), (await row(view))?.storedExecTime]);
  }
  return [
    {
      title: 'the stored transaction',
      read: (view) => row(view).then((found) => (found ? hashOf(found) : '')),
    },
    { title: 'the approvals', read: approvals },
  ];
}

/** Why the two dry runs cannot be compared. Undefined if they can. */
function incomparable(first: Examination, second: Examination): string | undefined {
  const pairs = [
    ['first', first, second],
    ['second', second, first],
  ] as const;
  for (const [node, { dry_run, effects }, other] of pairs) {
    if (
      dry_run.outcome === 'unknown' &&
      (other.dry_run.outcome !== 'unknown' || (other.effects.traced && !effects.traced))
    ) {
      return `The ${node} node could not tell whether the actions would succeed. ${dry_run.reason}`;
    }
    if (effects.traced && !effects.measured && other.effects.measured) {
      return `The ${node} node did not measure the balances, because ${effects.why_unmeasured}. Try a different ${node} node.`;
    }
  }
  return undefined;
}

/** Waits at least a second, until both nodes have reached the newer of their heads. False if one node lags. */
async function catchUp(views: ChainView[]): Promise<boolean> {
  const heads = async () =>
    (await Promise.all(views.map((view) => view.freshInfo()))).map(({ headNumber }) => headNumber);
  const wanted = Math.max(...(await heads()));
  for (let round = 0; round < ROUNDS; round++) {
    await sleep(PAUSE_MS);
    if (Math.min(...(await heads())) >= wanted) return true;
  }
  return false;
}

async function compareRuns(
  { context, startedAt }: EvidenceReader,
  { subject, evidence }: EvidenceReader['simulations'][number],
  second: ChainView,
): Promise<CrossCheck> {
  // The other evidence has already been compared, so only the dry run is repeated.
  const rerun = async (runner: ChainView) => {
    const simulation = await simulate(context, subject, runner);
    const contracts = await readContracts(context, { ...evidence, simulation }, evidence.schemas);
    return examine({ ...evidence, ...contracts.evidence, held: new Map(), namedProposals: new Map() });
  };
  const [shown, theirs] = [examine(evidence), await rerun(second)];
  const askedAt = Date.now();
  const obstacle = incomparable(shown, theirs);
  if (obstacle) return unknownCheck(obstacle);
  const [first, other] = [comparableValuesOf(shown), comparableValuesOf(theirs)];
  if (differingPaths(first, other).length === 0) return agreementOn(shown);

  if (!(await catchUp([context.view, second]))) {
    return unknownCheck('One node lags behind the other, so their dry runs could not be compared.');
  }
  const again = await Promise.all([context.view, second].map(rerun));
  const laterObstacle = again.map((each) => incomparable(shown, each)).find(Boolean);
  if (laterObstacle) return unknownCheck(laterObstacle);
  const [firstLater, otherLater] = again.map(comparableValuesOf) as [ComparableValues, ComparableValues];
  // The second node's two runs show how fast a value changes. Scale that to the review's duration, with a margin.
  const steps = (2 * (Date.now() - startedAt + BEHIND_MS)) / (Date.now() - askedAt);
  // A lying first node could vary a value to pass it off as drift, so the value must vary on the second node too.
  const unexplained = differingPaths(first, otherLater).filter((path) => {
    const [value, next, theirValue, theirNext] = [first, firstLater, other, otherLater].map((each) =>
      each.get(path),
    );
    const drifts =
      partOf(path) !== OUTCOME && value !== next && couldDriftTo(value, theirValue, theirNext, steps);
    return value !== theirValue && !drifts;
  });
  const lasting = unexplained.filter((path) => firstLater.get(path) !== otherLater.get(path));
  if (lasting[0] !== undefined) {
    return {
      outcome: 'differs',
      differences: [...new Set(lasting.map(partOf))],
      reason: exampleOf(lasting[0], first, otherLater),
    };
  }
  return unexplained.length === 0
    ? agreementOn(shown)
    : unknownCheck('The chain changed while the two nodes were being compared. Try again.');
}

export async function crossCheckEvidence(reader: EvidenceReader, other: NodeConnection): Promise<CrossCheck> {
  const link = { ...other, budget: new Budget() };
  const second = new ChainView(link);
  let check = await crossCheck(reader.context.view, link, reader.proposals.flatMap(proposalFacts));
  try {
    for (const simulation of reader.simulations) {
      if (check.outcome === 'agrees') {
        check = { ...check, ...(await compareRuns(reader, simulation, second)) };
      }
    }
  } catch (error) {
    if (!(error instanceof NodeError)) throw error;
    return unknownCheck(error.message);
  }
  return check;
}
