// Tries actions the way they would really run, and judges whether the node's answer can be believed.
import type { Action } from '@wharfkit/antelope';
import { codeSigners } from '../antelope/authority/changes.js';
import { NodeError } from '../antelope/errors.js';
import { listed } from '../antelope/text.js';
import { ableToDefer, deferringContracts } from '../chain/deferral.js';
import type { ChainView } from '../chain/view.js';
import type { MsigContext } from '../msig/context.js';
import { deletedPermission, isCausedByNode } from './dry-run.js';
import { checkInlineAuthority } from './inline-authority.js';
import type { PossibleFailure } from './inline-authority.js';
import { droppedDeferral, limitAdvice, missingCodePermission, sizeLimits } from './obstacles.js';
import { run } from './run.js';
import type { Run, Subject } from './run.js';
import type { DryRun, Simulation } from './types.js';

export { prepareRun } from './run.js';
export type { Subject };

const STAND_IN =
  "the multisig's exec action could not be simulated, so the actions were tried as an ordinary transaction. A contract may behave differently when exec calls it";

function judgeFailure(
  { failure, kind, hasSetup }: Extract<Run, { failure: unknown }>,
  isProposal: boolean,
): { dryRun: DryRun; doubt?: string } {
  if (failure instanceof NodeError) return { dryRun: { outcome: 'unknown', reason: failure.message } };
  const { message } = failure;
  const limit = limitAdvice(failure);
  const reason = limit ? `${message}. ${limit}` : message;
  const isTooSlowAlone = !hasSetup && /on chain max_transaction_cpu_usage/.test(message);
  if (isCausedByNode(failure) && !isTooSlowAlone) {
    return {
      dryRun: { outcome: 'unknown', reason },
      doubt: limit && `This node could not finish the dry run. ${limit}`,
    };
  }
  if (kind === 'stand-in') return { dryRun: { outcome: 'unknown', reason: `${reason}. But ${STAND_IN}` } };
  // A signed transaction fails if it deletes a permission that it declares, but a deferred transaction does not.
  const gone = kind === 'transaction' && deletedPermission(failure);
  if (gone) {
    const words = `the actions delete ${gone}, which is also in their authorization`;
    return { dryRun: { outcome: isProposal ? 'unknown' : 'fails', reason: words } };
  }
  return { dryRun: { outcome: 'fails', reason } };
}

/** A dry run skips authority checks, so success is reported only after our own checks pass. */
function judgeSuccess(failures: (PossibleFailure | false | undefined)[]): DryRun {
  const raised = failures.flatMap((each) => each || []);
  const failure = raised.find(({ isCertain }) => isCertain) ?? raised[0];
  if (!failure) return { outcome: 'succeeds' };
  return { outcome: failure.isCertain ? 'fails' : 'unknown', reason: failure.reason };
}

type Verdict = Pick<Simulation, 'dryRun' | 'trace' | 'measurement' | 'unmeasured' | 'evadesProbe'> & {
  doubt?: string;
};

async function judge(
  view: ChainView,
  result: Run,
  { proposed, check }: Subject,
  grant: string | undefined,
  deferring: readonly string[],
): Promise<Verdict> {
  if ('failure' in result) {
    const verdict = judgeFailure(result, proposed !== undefined);
    const unmeasured =
      verdict.dryRun.outcome === 'fails' ? 'the actions fail' : 'the node did not complete a dry run';
    return { ...verdict, unmeasured };
  }
  const { trace, measurement, unmeasured, evadesProbe, kind } = result;
  const unauthorized = await checkInlineAuthority(view, trace);
  const dryRun = judgeSuccess([
    unauthorized,
    grant !== undefined && { isCertain: !check.doubt, reason: grant },
    kind === 'stand-in' && { isCertain: false, reason: STAND_IN },
    evadesProbe && {
      isCertain: false,
      reason: 'the actions passed a plain dry run, but failed when their effects were measured',
    },
    deferring.length > 0 && {
      isCertain: false,
      reason: `${listed(deferring)} only schedules a deferred transaction, which a dry run cannot try`,
    },
  ]);
  // The trace is dropped, because a contract could use it to fake a refund or a repair that the chain would refuse.
  if (unauthorized) return { dryRun, unmeasured: 'the dry run passed only by skipping an authority check' };
  if (kind === 'stand-in') {
    return { dryRun, trace, unmeasured: "the multisig's exec action could not be simulated" };
  }
  if (deferring.length > 0) {
    return { dryRun, trace, unmeasured: `${listed(deferring)} only schedules a deferred transaction` };
  }
  return { dryRun, trace, measurement, unmeasured, evadesProbe };
}

async function obstaclesOf({ proposed, check }: Subject, actions: readonly Action[]) {
  if (!proposed) return { grant: [], sizes: { obstacles: [], doubts: [] }, defers: false };
  const { store } = proposed;
  const [grant, sizes, defers] = await Promise.all([
    missingCodePermission(store, check),
    sizeLimits(store, actions),
    store.defers(),
  ]);
  return { grant, sizes, defers };
}

/**
 * @param context Names the multisig that the user chose, which is trusted.
 * @param runner The node that makes the dry runs, if it is not the node that is read.
 */
export async function simulate(
  context: MsigContext,
  subject: Subject,
  runner = context.view,
): Promise<Simulation> {
  const { view } = context;
  const { check, proposed } = subject;
  const { actions, problem: authProblem } = check;
  const [result, { grant, sizes, defers }] = await Promise.all([
    // No approval can make up for a problem in what the actions declare, so there is nothing to try.
    proposed && authProblem ? undefined : run(context, subject, runner),
    obstaclesOf(subject, actions),
  ]);
  const trace = result && 'trace' in result ? result.trace : undefined;
  const own = proposed?.store.contract ?? context.contract;
  const deferring = await deferringContracts(view, actions, trace, [context.contract, own]);
  const [dropped] = await droppedDeferral(context, defers ? [own, ...deferring] : deferring);
  const { doubt, ...verdict }: Verdict = result
    ? await judge(view, result, subject, grant[0], deferring)
    : { dryRun: { outcome: 'fails', reason: authProblem?.message }, unmeasured: 'the actions fail' };
  const ran = verdict.trace ?? [];
  const codeAccounts = codeSigners(
    check.directory,
    ran.map(({ action }) => action),
  );
  const receivers = new Set(ran.flatMap(({ action, notified }) => [String(action.account), ...notified]));
  const granted = [...receivers].filter(
    (name) => codeAccounts.has(name) && name !== own && !deferring.includes(name),
  );
  return {
    ...verdict,
    ...(dropped && { dryRun: { outcome: 'fails', reason: dropped } }),
    obstacles: [...(check.doubt ? [] : grant), ...sizes.obstacles],
    doubts: sizes.doubts.concat(doubt ?? []),
    deferring,
    mayDefer: await ableToDefer(view, granted),
    dropsDeferred: dropped !== undefined,
  };
}
