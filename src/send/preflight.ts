// Checks made before signing. They catch what a node would refuse with an obscure message, or would wrongly accept.
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { levelOf, splitLevel } from '../antelope/authority/permissions.js';
import { findAuthorizationProblem, linkedPermission } from '../antelope/authority/declared-permissions.js';
import type { AuthorizationProblem } from '../antelope/authority/declared-permissions.js';
import { rawAction } from '../antelope/builders.js';
import { refused, RefusedError } from '../antelope/errors.js';
import { dropsDeferred, deferringContracts } from '../chain/deferral.js';
import { authorityCheck } from '../chain/directory.js';
import { isPayingAction } from '../chain/transaction.js';
import { dryRunWithAnyPayer } from '../simulate/dry-run.js';
import { droppedDeferral } from '../simulate/obstacles.js';
import { gateAdvice, isGate, warningBeforeLinking } from '../msig/approvers.js';
import { Store } from '../msig/store.js';
import type { MsigContext } from '../msig/context.js';
import { deletedApprovalAdvice, proposalIdOf } from './explain.js';

/** If the action is already linked, the chain requires the linked permission to sign the new `linkauth`. */
function linkAdvice(check: AuthorityCheck, action: Action): string[] {
  const { directory } = check;
  const [code, type] = [String(action.account), String(action.name)];
  const unlinked = action.authorization.filter((level) =>
    findAuthorizationProblem(directory, rawAction(code, type, levelOf(level))),
  );
  return unlinked.flatMap(({ actor, permission }) => {
    const level = levelOf({ actor, permission });
    const isVote = type === 'approve' || type === 'unapprove';
    const warning = isVote ? warningBeforeLinking(check, level) : [];
    if (isVote && isGate(check, code, level)) return [gateAdvice(level), ...warning];
    const link = { account: actor, code, type, requirement: permission };
    const linked = linkedPermission(directory, String(actor), code, type);
    const current = linked
      ? `${code}::${type} is currently linked to ${actor}@${linked}. Only that permission, or one above it, can change the link. `
      : '';
    return [
      ...warning,
      `${current}To let ${level} sign ${code}::${type}, send this linkauth, with cleos pointed at your node:`,
      `cleos push action eosio linkauth '${JSON.stringify(link)}' -p ${actor}@${linked ?? 'active'}`,
    ];
  });
}

function authorizationAdvice(
  { exception, missing }: AuthorizationProblem,
  check: AuthorityCheck,
  action: Action,
  { contract, wording }: MsigContext,
): string[] {
  const isOurs = action.account.equals(contract);
  const [first, second] = action.authorization.map(levelOf);
  // In our own actions, only a payer is ever listed before the signer.
  if (missing && missing === first && (isPayingAction(action) || (isOurs && second))) {
    return ['Check the name of the payer.'];
  }
  if (isOurs && exception === 'irrelevant_auth_exception') return linkAdvice(check, action);
  if (isOurs && missing && check.directory.has(splitLevel(missing).actor)) {
    if (action.name.equals('unapprove')) return [deletedApprovalAdvice(missing, wording)];
    if (action.name.equals('approve')) {
      return [
        `Check the permission's name. If the proposal does request approval from ${missing}, create that permission first.`,
      ];
    }
  }
  return [`Check the signing account and permission. Also check ${wording.node}.`];
}

/** Refuses an `exec` whose deferred transaction the chain would drop, because it would still erase the proposal. */
async function refuseDroppedExec(context: MsigContext, actions: readonly Action[]): Promise<void> {
  const { view, contract } = context;
  const execs = actions.filter(({ name }) => name.equals('exec'));
  if (execs.length === 0 || !(await dropsDeferred(view))) return;
  const trace = await dryRunWithAnyPayer(view, actions).catch(() => undefined);
  const listed = execs.filter(({ account }) => !account.equals(contract));
  for (const exec of trace ? [] : execs.filter(({ account }) => account.equals(contract))) {
    const store = await Store.open(context);
    const { transaction } = await store.proposal(proposalIdOf(exec));
    listed.push(...((await store.defers()) ? [exec] : []), ...(transaction?.actions ?? []));
  }
  const called = execs.map(({ account }) => String(account));
  const [cause] = await droppedDeferral(
    context,
    await deferringContracts(view, listed, trace?.actions, [contract, ...called]),
  );
  if (cause) {
    throw refused('nothing_deferred', cause, [
      'Nothing was sent, and the approvals still count. The proposal can be executed after that contract is upgraded to a version that uses inline actions.',
    ]);
  }
}

/** Throws if the actions cannot be signed as they are, or must not be. Returns their authority check. */
export async function preflight(context: MsigContext, actions: readonly Action[]): Promise<AuthorityCheck> {
  const { view, contract } = context;
  // The chain accepts an action for an account that has no contract, so check that the multisig is deployed.
  const callsContract = actions.some((action) => action.account.equals(contract));
  const [check] = await Promise.all([
    view.info().then(() => authorityCheck(view, actions)),
    callsContract && Store.open(context),
  ]);
  const { problem: authProblem, directory } = check;
  if (authProblem) {
    const hasThatProblem = (each: Action) =>
      findAuthorizationProblem(directory, each)?.message === authProblem.message;
    const action = actions.find(hasThatProblem) as Action;
    const advice = authorizationAdvice(authProblem, check, action, context);
    throw new RefusedError(authProblem.message, advice, authProblem.exception, 'wrong_permission');
  }
  await refuseDroppedExec(context, actions);
  return check;
}
