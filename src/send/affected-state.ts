// We do not know the id of a transaction that is signed elsewhere, so we detect it by the state that it changes.
import type { Action } from '@wharfkit/antelope';
import { changeOf } from '../antelope/authority/changes.js';
import { findPermission } from '../antelope/authority/permissions.js';
import { actorsOf } from '../antelope/action.js';
import { requireAccount } from '../chain/directory.js';
import { proposalNamedIn, votingLevel } from '../msig/actions.js';
import { Tables } from '../msig/tables.js';
import type { MsigContext } from '../msig/context.js';

async function stateOf(tables: Tables, action: Action): Promise<unknown> {
  const change = changeOf(action);
  if (change?.kind === 'permission') {
    return findPermission(
      new Map([[change.account, await requireAccount(tables.view, change.account)]]),
      change.level,
    );
  }
  const id = proposalNamedIn(action);
  if (!id) return (await tables.invalidations()).get(actorsOf(action)[0] ?? '');
  const [row] = await tables.approvalsRows(id.proposer, id.proposal_name);
  if (!row || !/approve$/.test(String(action.name))) return Boolean(row);
  // Read only this signer's vote, so that someone else's approval is not mistaken for it.
  const level = votingLevel(action) as string;
  return [row.provided.find((each) => each.level === level), row.declinedAt?.[row.declined.indexOf(level)]];
}

/** The state that these actions change, as text to compare. Each must be a multisig action or change a permission. */
export async function affectedState(context: MsigContext, actions: readonly Action[]): Promise<string> {
  const tables = new Tables(context);
  return JSON.stringify(await Promise.all(actions.map((action) => stateOf(tables, action))));
}
