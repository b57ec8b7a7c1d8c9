// Lists the open proposals that act with one account's authorization.
import { actorsOf } from '../../antelope/action.js';
import { differences } from '../../antelope/authority/differences.js';
import { findPermission } from '../../antelope/authority/permissions.js';
import type { Authority, Directory, Level } from '../../antelope/authority/permissions.js';
import { listed } from '../../antelope/text.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { balancesOf } from '../../chain/tokens.js';
import { checkCanPass } from '../../msig/can-pass.js';
import { groupApprovals } from '../../msig/status.js';
import type { Store } from '../../msig/store.js';
import { isReady, readEntry } from '../lists.js';
import type { Summary } from '../lists.js';
import { findProposals, earliestOpenExpiration } from '../search.js';
import type { Progress, ProposalRows } from '../search.js';
import { tokensSpentBySeveral, findConflicts } from './conflicts.js';
import type { Conflicts, ComparedProposal } from './conflicts.js';
import { isBackedBySigner, signerAccountsOf } from './signer-accounts.js';
import { authorityChangesIn, plannedEffectsOf } from './planned-effects.js';
import type { PlannedEffects } from './planned-effects.js';

/** One proposal in an account's queue. */
export interface QueueEntry extends Summary, Conflicts {
  /**
   * True if no signer of the account has proposed or approved the proposal, and it does not have enough approvals.
   * Such a proposal is left out of the search for conflicts.
   */
  set_apart: boolean;
  /** The requested permissions that can still approve, and would add weight. Empty unless the proposal is pending. */
  missing: Level[];
  /**
   * False if the proposal could not be executed before it expires, even with every requested approval. Null if its
   * approvals could not be checked against the threshold.
   */
  can_pass: boolean | null;
  /** When the proposal's delay ends. Null unless the proposal is waiting or ready, and the contract has such a time. */
  earliest_exec_time: string | null;
  /** Describes how the proposal would change each of the account's permissions that it sets, compared with now. */
  permission_changes: string[];
  /** The token contracts that the proposal's transfers use. */
  tokens: string[];
}

export interface QueueOptions {
  /** Also lists, at the end, the signers' proposals that expired in the last 90 days and have not been cancelled. */
  expired?: boolean;
}

const EXPIRED_SHOWN_MS = 90 * 24 * 3600_000;

const NOBODY: Authority = { threshold: 0, keys: [], accounts: [], waits: [] };

function rankOf(entry: QueueEntry): number {
  if (entry.state === 'expired') return 4;
  if (entry.set_apart) return 3;
  if (isReady(entry)) return 0;
  return entry.rejected || entry.can_pass === false ? 2 : 1;
}

/**
 * Compares with the permission as it is now, because an approved change can become out of date. For example, after a
 * signer has been removed, an older proposal that still lists that signer is shown as adding them.
 */
function permissionChanges(plan: PlannedEffects, account: string, directory: Directory): string[] {
  const last = new Map(
    authorityChangesIn(plan).flatMap((change) =>
      change.kind === 'permission' && change.account === account
        ? [[change.level, change.authority] as const]
        : [],
    ),
  );
  return [...last].flatMap(([level, after]) => {
    if (!after) return [];
    const before = findPermission(directory, level)?.authority;
    const changes = differences(before ?? NOBODY, after);
    if (changes.length === 0) return `This proposal would leave ${level} as it is now.`;
    return before
      ? `In ${level}, this proposal would ${listed(changes)}.`
      : `This proposal would create the permission ${level}. It would ${listed(changes)}.`;
  });
}

export async function readQueue(
  store: Store,
  account: string,
  progress?: Progress,
  { expired }: QueueOptions = {},
): Promise<QueueEntry[]> {
  const { view } = store;
  void store.proposers();
  const [members, { now }, invalidations] = await Promise.all([
    signerAccountsOf(view, account),
    view.info(),
    store.invalidations(),
  ]);

  async function use(rows: ProposalRows): Promise<{ entry: QueueEntry; planned?: ComparedProposal }[]> {
    const { proposer, row } = rows;
    const actions = store.readTransaction(row.packed).transaction?.actions ?? [];
    if (!unwrapped(actions).some((action) => actorsOf(action).includes(account))) return [];
    const { entry, status } = (await readEntry(store, rows)) ?? {};
    if (!entry) return [];
    const hasExpired = entry.state === 'expired';
    // A wait, or eosio.wrap, can give a proposal enough weight without any signer. Such a proposal is not set apart.
    const isApart =
      members.isComplete &&
      (entry.state === 'pending' || hasExpired) &&
      !isBackedBySigner(members.names, proposer, status ?? groupApprovals(rows.approvals, invalidations));
    if (hasExpired && (isApart || !expired)) return [];
    const passCheck =
      status && !status.doubt ? checkCanPass(status, row.expiration, now, store.wording) : undefined;
    const plan = plannedEffectsOf(actions);
    const queued = {
      ...entry,
      set_apart: isApart,
      missing: entry.state === 'pending' ? (passCheck?.could_complete ?? []) : [],
      can_pass: passCheck?.can_pass ?? null,
      earliest_exec_time: passCheck?.earliest_exec_time ?? null,
      permission_changes: permissionChanges(plan, account, members.directory),
      tokens: [...new Set(plan.payments.map(({ contract }) => contract))],
      conflicts: [],
      warnings: [],
    };
    const id = { proposer, proposal_name: row.name };
    return [{ entry: queued, planned: isApart || hasExpired ? undefined : { id, plan } }];
  }

  const earliest = earliestOpenExpiration(now) - (expired ? EXPIRED_SHOWN_MS : 0);
  const found = await findProposals(store, { mentioned: account, earliest }, use, { progress });
  const compared = found.flatMap(({ entry, planned }) => (planned ? { entry, ...planned } : []));
  const balances = tokensSpentBySeveral(compared, account).map(
    async (contract) => [contract, await balancesOf(view, contract, account)] as const,
  );
  const conflicts = findConflicts(compared, account, new Map(await Promise.all(balances)));
  compared.forEach(({ entry }, i) => Object.assign(entry, conflicts[i]));
  return found
    .map(({ entry }) => entry)
    .sort((a, b) => rankOf(a) - rankOf(b) || a.expiration.localeCompare(b.expiration));
}
