// Catches before signing what a node would refuse obscurely, or not at all.
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { levelOf, splitLevel } from '../antelope/authority/permissions.js';
import type { Directory } from '../antelope/authority/permissions.js';
import { findFlaw, linkedPermission } from '../antelope/authority/relevance.js';
import type { Flaw } from '../antelope/authority/relevance.js';
import { rawAction } from '../antelope/builders.js';
import { refused, RefusedError } from '../antelope/errors.js';
import { dropsDeferred, schedulers } from '../chain/deferral.js';
import { authorityCheck } from '../chain/directory.js';
import { isPayingAction } from '../chain/transaction.js';
import { rehearse } from '../simulate/dry-run.js';
import { droppedWork } from '../simulate/obstacles.js';
import { Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import { deletedApprovalAdvice, proposalIdOf } from './explain.js';

/** The link that stands now decides who may replace it. */
function linkAdvice(directory: Directory, action: Action): string[] {
  const [code, type] = [String(action.account), String(action.name)];
  const unlinked = action.authorization.filter((level) =>
    findFlaw(directory, rawAction(code, type, levelOf(level))),
  );
  return unlinked.flatMap(({ actor, permission }) => {
    const link = { account: actor, code, type, requirement: permission };
    const linked = linkedPermission(directory, String(actor), code, type);
    const replaces = linked
      ? `, which takes the action from ${actor}@${linked}. That permission must sign it, or one above`
      : '';
    return [
      `To let ${actor}@${permission} sign it, send this linkauth${replaces}:`,
      `cleos push action eosio linkauth '${JSON.stringify(link)}' -p ${actor}@${linked ?? 'active'}`,
    ];
  });
}

function flawAdvice(
  { exception, missing }: Flaw,
  directory: Directory,
  action: Action,
  { contract, wording }: Target,
): string[] {
  const isOurs = action.account.equals(contract);
  const [first, second] = action.authorization.map(levelOf);
  // Only a payer is ever put in front of the signer in one of our actions.
  if (missing && missing === first && (isPayingAction(action) || (isOurs && second))) {
    return ['Check the name of the payer.'];
  }
  if (isOurs && exception === 'irrelevant_auth_exception') return linkAdvice(directory, action);
  if (isOurs && missing && directory.has(splitLevel(missing).actor)) {
    if (action.name.equals('unapprove')) return [deletedApprovalAdvice(missing, wording)];
    if (action.name.equals('approve')) {
      return [`Check the level. If the proposal does ask for ${missing}, create that permission first.`];
    }
  }
  return [`Check the signer, and ${wording.node}.`];
}

/** An exec whose work the chain would drop still erases the proposal, approvals and all. */
async function requireWork(target: Target, actions: readonly Action[]): Promise<void> {
  const { view, contract } = target;
  const execs = actions.filter(({ name }) => name.equals('exec'));
  if (execs.length === 0 || !(await dropsDeferred(view))) return;
  const trace = await rehearse(view, actions).catch(() => undefined);
  const listed = execs.filter(({ account }) => !account.equals(contract));
  for (const exec of trace ? [] : execs.filter(({ account }) => account.equals(contract))) {
    const store = await Store.open(target);
    const { transaction } = await store.proposal(proposalIdOf(exec));
    listed.push(...((await store.defers()) ? [exec] : []), ...(transaction?.actions ?? []));
  }
  const called = execs.map(({ account }) => String(account));
  const [cause] = await droppedWork(
    target,
    await schedulers(view, listed, trace?.actions, [contract, ...called]),
  );
  if (cause) {
    throw refused('nothing_deferred', cause, [
      'Nothing was sent, and the approvals stand. It can run once that contract is upgraded to one that sends inline.',
    ]);
  }
}

export async function preflight(target: Target, actions: readonly Action[]): Promise<AuthorityCheck> {
  const { view, contract } = target;
  // An action for an account without a contract succeeds, and does nothing.
  const callsContract = actions.some((action) => action.account.equals(contract));
  const [check] = await Promise.all([
    view.info().then(() => authorityCheck(view, actions)),
    callsContract && Store.open(target),
  ]);
  for (const action of actions) {
    const flaw = findFlaw(check.directory, action);
    if (flaw) {
      throw new RefusedError(
        flaw.message,
        flawAdvice(flaw, check.directory, action, target),
        flaw.exception,
        'wrong_permission',
      );
    }
  }
  await requireWork(target, actions);
  return check;
}
