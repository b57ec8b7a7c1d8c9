// Runs actions in a dry run between two readings of the probe, and falls back step by step where a node refuses.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from '../antelope/abi/system.js';
import { declaredLevels } from '../antelope/authority/check.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { NodeError, RefusedError } from '../antelope/errors.js';
import { excerpt } from '../antelope/text.js';
import { refusalOrThrow } from '../chain/retry.js';
import type { TracedAction } from '../chain/trace.js';
import type { ChainView } from '../chain/view.js';
import type { MsigContext } from '../msig/context.js';
import { accountsGivenCode, coverageOf, covers, expectedCall } from './coverage.js';
import type { Call, Coverage } from './coverage.js';
import { deletedPermission, isCausedByNode, dryRunWithAnyPayer } from './dry-run.js';
import { answerIn, chooseHost, probeReadActions, tableKey, tablesIn } from './probe.js';
import type { ProbeAnswer } from './probe.js';
import { directRoute, routesTo } from './routes.js';
import type { Proposed, Route } from './routes.js';
import type { Measurement, Simulation } from './types.js';

export interface Subject {
  /** Contains the actions, and the permissions that they declare. */
  check: AuthorityCheck;
  /** Absent for actions that are sent as a transaction of their own. */
  proposed?: Proposed;
  /** False if only the trace is wanted. */
  measures: boolean;
}

type Failure = RefusedError | NodeError;

/** The trace contains only the subject's actions and their inline actions, without the setup or the probe. */
type Outcome =
  | ({ trace: TracedAction[] } & Pick<Simulation, 'measurement' | 'unmeasured' | 'evadesProbe'>)
  | { failure: Failure };

/** Why there is no measurement. `reading` has the probe's actions, if the subject may have made the dry run fail. */
interface Unmeasured {
  why: string;
  reading?: Action[];
}

export type Run = Outcome & Pick<Route, 'kind'> & { hasSetup: boolean };

// The first dry run finds the accounts involved, the second finds which have code, and the third reads their tables.
const MAX_PROBED_RUNS = 3;
// More approvals than this can use up a node's CPU limit on their own.
const FEW_APPROVALS = 3;
const LONGEST_REASON = 200;

const asFailure = (error: unknown): Failure => (error instanceof NodeError ? error : refusalOrThrow(error));

const between = (trace: readonly TracedAction[], start: number, end: number): TracedAction[] =>
  trace.filter(({ root }) => root >= start && root < end);

/** Rewrites the trace as if the actions had been sent alone. Undefined if different actions ran. */
function traceOf(
  actions: readonly Action[],
  { kind, setup, run }: Route,
  whole: readonly TracedAction[],
  offset: number,
): TracedAction[] | undefined {
  const start = offset + setup.length;
  const depth = kind === 'exec' ? 1 : 0;
  const copies = new Map<TracedAction | undefined, TracedAction>();
  let roots = 0;
  for (const each of between(whole, start, start + run.length).filter((one) => one.depth >= depth)) {
    const parent = copies.get(each.parent);
    const action = parent ? each.action : actions[roots++];
    if (!action || (!parent && !action.equals(each.action))) return undefined;
    const sender = parent && each.sender;
    copies.set(each, { ...each, action, parent, sender, root: roots - 1, depth: each.depth - depth });
  }
  return roots === actions.length ? [...copies.values()] : undefined;
}

function measurementOf(coverage: Coverage, answers: ProbeAnswer[], isCovered: boolean): Measurement {
  const tables = tablesIn(coverage.areas).flatMap((id, i) => {
    const [before = new Map(), after = new Map()] = answers.map((answer) => answer.tables.get(i));
    return before?.size === 0 && after?.size === 0 ? [] : [{ ...id, before, after }];
  });
  // The order must not depend on which contract happened to be read first.
  tables.sort((a, b) => (tableKey(a) < tableKey(b) ? -1 : 1));
  const { areas, skipped } = coverage;
  return {
    tables,
    areas,
    skipped,
    isComplete: isCovered && skipped.length === 0 && !answers.some(({ isCrowded }) => isCrowded),
  };
}

class Runner {
  private readonly actions: readonly Action[];
  private readonly known: string[];

  constructor(
    private readonly context: MsigContext,
    private readonly subject: Subject,
    private readonly runner: ChainView,
  ) {
    const { check, proposed } = subject;
    this.actions = check.actions;
    this.known = [
      ...check.directory.keys(),
      ...(proposed ? [proposed.id.proposer, proposed.store.contract] : []),
    ];
  }

  async run(): Promise<Run> {
    const { check, proposed, measures } = this.subject;
    const host = measures ? await this.hostFor(this.actions.map(expectedCall)) : undefined;
    let last: Run | undefined;
    for await (const route of proposed ? routesTo(proposed, check, host) : [directRoute(this.actions)]) {
      const outcome = await this.follow(route);
      const failure = outcome
        ? undefined
        : new NodeError('The node ran different actions from the ones that it was given.');
      last = {
        ...(outcome ?? { failure: failure as Failure }),
        kind: route.kind,
        hasSetup: route.setup.length > 0,
      };
      if (outcome && !('failure' in outcome && (await this.blamesSetup(route, outcome.failure)))) break;
    }
    return last as Run;
  }

  /** Undefined if the route ran other actions, as when the proposal was replaced meanwhile. */
  private async follow(route: Route): Promise<Outcome | undefined> {
    let unmeasured: Unmeasured | undefined;
    if (this.subject.measures && route.kind !== 'stand-in') {
      const probed = await this.measure(route);
      if (!probed || !('why' in probed)) return probed;
      unmeasured = probed;
    }
    const whole = await this.dryRun([...route.setup, ...route.run]);
    if (whole instanceof Error) return { failure: whole };
    const trace = traceOf(this.actions, route, whole, 0);
    const probe = unmeasured?.reading;
    const evadesProbe = probe !== undefined && !((await this.dryRun([...probe, ...probe])) instanceof Error);
    return (
      trace && {
        trace,
        unmeasured: evadesProbe ? 'the actions fail when they are measured' : unmeasured?.why,
        evadesProbe,
      }
    );
  }

  /** Gives the outcome, or the reason why there is no measurement. The route may then still run without the probe. */
  private async measure(route: Route): Promise<Outcome | Unmeasured | undefined> {
    let calls: readonly Call[] = this.actions.map(expectedCall);
    let coverage = await coverageOf(this.context, calls);
    for (let runs = 1; ; runs++) {
      const host = await this.hostFor(calls);
      if (!host) {
        return {
          why: 'measuring needs an account without a contract, and none was found among the accounts involved',
        };
      }
      const read = probeReadActions(host, coverage);
      const whole = await this.dryRun([...read, ...route.setup, ...route.run, ...read]);
      if (whole instanceof Error) {
        if (whole.code === 'node_timeout') return { failure: whole };
        const why = `the node refused to measure them (${excerpt(whole.message, LONGEST_REASON)})`;
        return whole instanceof RefusedError && !isCausedByNode(whole) ? { why, reading: read } : { why };
      }
      const trace = traceOf(this.actions, route, whole, read.length);
      if (!trace) return undefined;
      const end = read.length + route.setup.length + route.run.length;
      const answers = [between(whole, 0, read.length), between(whole, end, Infinity)].flatMap(
        (part) => answerIn(part, coverage) ?? [],
      );
      if (answers.length < 2) return { why: 'the node left the measurements out of its answer' };

      // The probe sees its own code on the host, so it always reports that the host has code.
      const withCode = answers.flatMap((answer) => answer.withCode).filter((name) => name !== host);
      const wanted = await coverageOf(this.context, trace, withCode);
      const isHostFree = !accountsGivenCode(trace).includes(host);
      const isCovered = covers(coverage, wanted);
      if (isHostFree && (isCovered || runs === MAX_PROBED_RUNS)) {
        return {
          trace,
          measurement: measurementOf({ ...coverage, skipped: wanted.skipped }, answers, isCovered),
        };
      }
      if (runs === MAX_PROBED_RUNS) {
        return {
          why: 'measuring needs an account without a contract, and the actions set code on each account that was tried',
        };
      }
      [calls, coverage] = [trace, wanted];
    }
  }

  /** Whether the setup may have caused the failure, in which case the next route should be tried. */
  private async blamesSetup({ setup, undo }: Route, failure: Failure): Promise<boolean> {
    if (setup.length === 0 || !(failure instanceof RefusedError)) return false;
    if (/cpu_usage/.test(failure.exception ?? '') && undo.length === 0 && setup.length > FEW_APPROVALS) {
      return true;
    }
    if (declaredLevels(setup).includes(deletedPermission(failure) ?? '')) return true;
    return (await this.dryRun([...setup, ...undo])) instanceof Error;
  }

  private hostFor(calls: readonly Call[]): Promise<string | undefined> {
    // The second reading would clear code that the actions set on its host, and so hide the RAM that it takes.
    const taken = accountsGivenCode(calls);
    const candidates = [...this.known, ...calls.flatMap(({ notified }) => notified)];
    // The proposer comes early, so that it is tried even if many signers have contracts.
    const proposer = this.subject.proposed?.id.proposer ?? [];
    const ordered = [candidates.slice(0, 2), proposer, candidates].flat();
    return chooseHost(
      this.context.view,
      ordered.filter((name) => !taken.includes(name)),
    );
  }

  private dryRun(actions: readonly Action[]): Promise<TracedAction[] | Failure> {
    const options = { payers: this.known, runner: this.runner };
    return dryRunWithAnyPayer(this.context.view, actions, options).then((trace) => trace.actions, asFailure);
  }
}

/** Asks early for the ABIs and accounts that the first dry run depends on. */
export function prepareRun(context: MsigContext, actions: readonly Action[]): void {
  void context.view.account(SYSTEM);
  coverageOf(context, actions.map(expectedCall)).catch(() => {});
}

export function run(context: MsigContext, subject: Subject, runner: ChainView): Promise<Run> {
  return new Runner(context, subject, runner).run();
}
