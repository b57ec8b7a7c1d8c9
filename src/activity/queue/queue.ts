// The open proposals that act with one account's authority.
import { actorsOf } from '../../antelope/action.js';
import { differences } from '../../antelope/authority/differences.js';
import { findPermission } from '../../antelope/authority/permissions.js';
import type { Authority, Directory, Level } from '../../antelope/authority/permissions.js';
import { listed } from '../../antelope/text.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { balancesOf } from '../../chain/tokens.js';
import { outlookOf } from '../../msig/outlook.js';
import { sortBallot } from '../../msig/standing.js';
import type { Store } from '../../msig/store.js';
import { isReady, readEntry } from '../lists.js';
import type { Summary } from '../lists.js';
import { findProposals, unexpiredAt } from '../search.js';
import type { Progress, Rows } from '../search.js';
import { contestedTokens, findConflicts } from './conflicts.js';
import type { Conflicts, Planned } from './conflicts.js';
import { isFromMember, membersOf } from './members.js';
import { changesIn, planOf } from './overlaps.js';
import type { Plan } from './overlaps.js';

export interface QueueEntry extends Summary, Conflicts {
  /** No member has proposed or approved it, and it lacks approvals. It then has no conflicts, and causes none. */
  set_apart: boolean;
  /** While it is pending: the requested permissions that can approve, and would add weight. */
  missing: Level[];
  /** False if it could not run in time, even with every requested approval. Null if it was not weighed. */
  can_pass: boolean | null;
  /** While it is waiting or ready, where the contract has one. */
  earliest_exec_time: string | null;
  /** For each of the account's permissions that it sets: how that differs from the permission now, as a sentence. */
  permission_changes: string[];
  /** The contracts of the tokens that its transfers name. */
  tokens: string[];
}

export interface QueueOptions {
  /** Also gives, last, the members' proposals that expired in the last 90 days and have not been cancelled. */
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

/** An approved change can go stale. Once a member has been removed, an older proposal shows here as adding them. */
function permissionChanges(plan: Plan, account: string, directory: Directory): string[] {
  const last = new Map(
    changesIn(plan).flatMap((change) =>
      change.kind === 'permission' && change.account === account
        ? [[change.level, change.authority] as const]
        : [],
    ),
  );
  return [...last].flatMap(([level, after]) => {
    if (!after) return [];
    const before = findPermission(directory, level)?.authority;
    const changes = differences(before ?? NOBODY, after);
    if (changes.length === 0) return `It would leave ${level} as it is now.`;
    return `${before ? `In ${level}, it would` : `It would create ${level}, and there`} ${listed(changes)}.`;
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
    membersOf(view, account),
    view.info(),
    store.invalidations(),
  ]);

  async function use(rows: Rows): Promise<{ entry: QueueEntry; planned?: Planned }[]> {
    const { proposer, row } = rows;
    const actions = store.readTransaction(row.packed).transaction?.actions ?? [];
    if (!unwrapped(actions).some((action) => actorsOf(action).includes(account))) return [];
    const { entry, standing } = (await readEntry(store, rows)) ?? {};
    if (!entry) return [];
    const hasExpired = entry.state === 'expired';
    // A wait, or eosio.wrap, can give a proposal enough weight without any member.
    const isApart =
      members.isWhole &&
      (entry.state === 'pending' || hasExpired) &&
      !isFromMember(members.names, proposer, standing ?? sortBallot(rows.approvals, invalidations));
    if (hasExpired && (isApart || !expired)) return [];
    const outlook =
      standing && !standing.doubt ? outlookOf(standing, row.expiration, now, store.wording) : undefined;
    const plan = planOf(actions);
    const queued = {
      ...entry,
      set_apart: isApart,
      missing: entry.state === 'pending' ? (outlook?.could_complete ?? []) : [],
      can_pass: outlook?.can_pass ?? null,
      earliest_exec_time: outlook?.earliest_exec_time ?? null,
      permission_changes: permissionChanges(plan, account, members.directory),
      tokens: [...new Set(plan.payments.map(({ contract }) => contract))],
      conflicts: [],
      warnings: [],
    };
    const id = { proposer, proposal_name: row.name };
    return [{ entry: queued, planned: isApart || hasExpired ? undefined : { id, plan } }];
  }

  const earliest = unexpiredAt(now) - (expired ? EXPIRED_SHOWN_MS : 0);
  const found = await findProposals(store, { mentioned: account, earliest }, use, { progress });
  const compared = found.flatMap(({ entry, planned }) => (planned ? { entry, ...planned } : []));
  const balances = contestedTokens(compared, account).map(
    async (contract) => [contract, await balancesOf(view, contract, account)] as const,
  );
  const conflicts = findConflicts(compared, account, new Map(await Promise.all(balances)));
  compared.forEach(({ entry }, i) => Object.assign(entry, conflicts[i]));
  return found
    .map(({ entry }) => entry)
    .sort((a, b) => rankOf(a) - rankOf(b) || a.expiration.localeCompare(b.expiration));
}
