// Reads the other open proposals that a member of the same accounts has proposed or approved.
import type { Action } from '@wharfkit/antelope';
import { isFromMember, membersOf } from '../../activity/queue/members.js';
import type { Members } from '../../activity/queue/members.js';
import { changesIn, planOf } from '../../activity/queue/overlaps.js';
import type { Plan } from '../../activity/queue/overlaps.js';
import { findProposals, unexpiredAt } from '../../activity/search.js';
import type { Rows } from '../../activity/search.js';
import { declaredLevels } from '../../antelope/authority/check.js';
import { MsigError } from '../../antelope/errors.js';
import { actorsOf } from '../../antelope/action.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { Budget, OverBudget } from '../../chain/budget.js';
import { loadLedger } from '../../chain/ledger.js';
import type { Scope } from '../../chain/tables.js';
import type { ProposalId } from '../../msig/actions.js';
import { sortBallot } from '../../msig/standing.js';
import type { Ballot } from '../../msig/standing.js';
import type { Proposal, Store } from '../../msig/store.js';
import { summarizeActions } from '../../msig/summary.js';
import type { OpenProposal, QueueEvidence } from './types.js';

// Listing the proposers, reading their proposals, and reading permissions each get this many requests.
const MAX_REQUESTS = 100;
const MAX_ACCOUNTS = 8;
const MEMBERS_ONLY = 'so only the proposals that members have made were compared.';

export function openProposal({ proposer, name, transaction }: Proposal, ballot: Ballot): OpenProposal {
  const actions = transaction?.actions ?? [];
  const delay = Number(transaction?.delay_sec ?? 0);
  return { id: { proposer, proposal_name: name }, actions, plan: planOf(actions), ballot, delay };
}

export function newProposal(id: ProposalId, actions: readonly Action[]): OpenProposal {
  return { id, actions, plan: planOf(actions) };
}

function gapOf(error: unknown): string {
  if (!(error instanceof MsigError)) throw error;
  return error instanceof OverBudget ? 'There is too much to read for one review.' : error.message;
}

/** The members of each account that the reviewed proposal acts for. */
type MembersByAccount = ReadonlyMap<string, ReadonlySet<string>>;

const everyMember = (members: MembersByAccount) =>
  new Set([...members.values()].flatMap((names) => [...names]));

/** A member of one account must not raise an alarm about another, so only what concerns the member's own is kept. */
function backedPlan(
  { id, ballot, plan }: OpenProposal & { ballot: Ballot },
  members: MembersByAccount,
): Plan {
  const backers = [...members.values()].filter((names) => isFromMember(names, id.proposer, ballot));
  const isBacked = (account: string) => {
    const own = members.get(account);
    return own ? backers.includes(own) : backers.some((names) => names.has(account));
  };
  return {
    settings: plan.settings.filter(({ account }) => isBacked(account)),
    payments: plan.payments.filter(({ from }) => isBacked(from)),
  };
}

/** It has limits of its own, so that other people's proposals cannot use up the requests of the review itself. */
export class QueueReader {
  /** The proposers, or why they could not be listed. */
  private readonly scopes: Promise<Scope[] | string>;

  constructor(private readonly store: Store) {
    // The list is read while the review reads the permissions.
    this.scopes = this.limited().proposers().catch(gapOf);
    this.scopes.catch(() => {});
  }

  /** It never fails for the node's sake. What it could not read is named in `gaps`. */
  async read(own: OpenProposal): Promise<QueueEvidence> {
    const evidence: QueueEvidence = { own, others: [], outsiderTo: [], gaps: [] };
    const noteGap = (error: unknown) => void evidence.gaps.push(gapOf(error));
    const store = this.limited();
    const members = await readMembers(store, evidence).catch(noteGap);
    if (!members?.size) return evidence;
    await this.readOthers(store, evidence, members).catch(noteGap);
    // The proposals that were read before a failure are still compared.
    await readLedger(this.limited(), evidence).catch(noteGap);
    return evidence;
  }

  private limited(): Store {
    return this.store.through(this.store.view.beside(new Budget(MAX_REQUESTS)));
  }

  private async readOthers(
    store: Store,
    evidence: QueueEvidence,
    byAccount: MembersByAccount,
  ): Promise<void> {
    const { own, others, gaps } = evidence;
    const members = everyMember(byAccount);
    const [{ now }, invalidations, scopes] = await Promise.all([
      store.view.info(),
      store.invalidations(),
      this.scopes,
    ]);
    if (typeof scopes === 'string') gaps.push(`The proposers could not be listed, ${MEMBERS_ONLY} ${scopes}`);
    const listed =
      typeof scopes === 'string' ? undefined : new Map(scopes.map(({ scope, rows }) => [scope, rows]));
    const isAlone =
      listed && [...listed].every(([scope, rows]) => own.ballot && scope === own.id.proposer && rows === 1);
    // The list may be from a back end that lags, so the proposer and the members are searched whatever it says. They come
    // first, so that no number of strangers' proposals can push theirs past the limit.
    const names = new Set([own.id.proposer, ...(isAlone ? [] : [...members, ...(listed?.keys() ?? [])])]);

    // The results are kept as they come, so that a failure later on loses none.
    const keep = async ({ proposer, row, approvals }: Rows) => {
      if (proposer === own.id.proposer && row.name === own.id.proposal_name) return [];
      const proposal = await store.complete(proposer, row, approvals);
      const ballot = sortBallot(proposal?.approvals, invalidations);
      if (!proposal || !isFromMember(members, proposer, ballot)) return [];
      const other = { ...openProposal(proposal, ballot), ballot };
      others.push({ ...other, plan: backedPlan(other, byAccount) });
      return [];
    };
    const membersOnly = (unread: string[]) => {
      gaps.push(`This node could not search all proposals at once, ${MEMBERS_ONLY}`);
      return unread.filter(
        (name) => members.has(name) && (name === own.id.proposer || (listed?.has(name) ?? true)),
      );
    };
    await findProposals(
      store,
      { accounts: [...members], approvedOnly: true, earliest: unexpiredAt(now) },
      keep,
      {
        proposers: [...names].map((scope) => ({ scope, rows: listed?.get(scope) ?? 0 })),
        skipsLagCheck: true,
        ...(!isAlone && { prefersProbe: true, withoutProbe: membersOnly }),
      },
    );
  }
}

async function readMembers(
  { view }: Store,
  { own, outsiderTo, gaps }: QueueEvidence,
): Promise<MembersByAccount> {
  const accounts = [...new Set(unwrapped(own.actions).flatMap(actorsOf))];
  if (accounts.length > MAX_ACCOUNTS) {
    gaps.push(
      `This proposal acts for ${accounts.length} accounts, and only the first ${MAX_ACCOUNTS} were considered.`,
    );
  }
  const read = async (account: string): Promise<[string, Members][]> =>
    (await view.account(account)) ? [[account, await membersOf(view, account)]] : [];
  const all = (await Promise.all(accounts.slice(0, MAX_ACCOUNTS).map(read))).flat();
  for (const [account, { names, isWhole }] of all) {
    if (!isWhole) gaps.push(`${account} has too many members to read.`);
    else if (!names.has(own.id.proposer)) outsiderTo.push(account);
  }
  return new Map(all.map(([account, { names }]) => [account, names]));
}

/** Reads the permissions that decide whether one proposal's change would give another enough approvals. */
async function readLedger(store: Store, evidence: QueueEvidence): Promise<void> {
  const { own, others } = evidence;
  const isApproved = ({ ballot }: OpenProposal) => Boolean(ballot?.counting.length);
  const ownChanges = changesIn(own.plan);
  const affected = ownChanges.length > 0 ? others.filter(isApproved) : [];
  const theirs = isApproved(own) ? others.flatMap(({ plan }) => changesIn(plan)) : [];
  if (affected.length + theirs.length === 0) return;

  const levels = declaredLevels([own, ...affected].flatMap(({ actions }) => actions));
  const [{ ledger, isWhole }, limits] = await Promise.all([
    loadLedger(store.view, [...ownChanges, ...theirs], levels),
    store.view.limits(),
    ...affected.map(async (each) => (each.summary = await summarizeActions(store, each.actions))),
  ]);
  evidence.permissions = { ledger, limits };
  if (!isWhole) evidence.gaps.push('The accounts that the proposals act for have too many members to read.');
}
