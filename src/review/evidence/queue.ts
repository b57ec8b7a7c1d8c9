// Reads the other open proposals that a member of the same accounts has proposed or approved.
import type { Action } from '@wharfkit/antelope';
import { isFromMember, membersOf } from '../../activity/queue/members.js';
import type { Members } from '../../activity/queue/members.js';
import { planOf } from '../../activity/queue/overlaps.js';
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

// For the list of proposers, and again for all the rest.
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

/** It has limits of its own, so that other people's proposals cannot use up the requests of the review itself. */
export class QueueReader {
  private readonly store: Store;
  /** The proposers, or why they could not be listed. */
  private readonly scopes: Promise<Scope[] | string>;

  constructor(store: Store) {
    const limited = () => store.through(store.view.beside(new Budget(MAX_REQUESTS)));
    this.store = limited();
    // Anyone can lengthen this list, so it is counted apart. It is read while the review reads the permissions.
    this.scopes = limited().proposers().catch(gapOf);
    this.scopes.catch(() => {});
  }

  /** It never fails for the node's sake. What it could not read is named in `gaps`. */
  async read(own: OpenProposal): Promise<QueueEvidence> {
    const evidence: QueueEvidence = { own, others: [], outsiderTo: [], gaps: [] };
    try {
      const members = await this.readMembers(evidence);
      await this.readOthers(evidence, members);
      await this.readLedger(evidence, members);
    } catch (error) {
      evidence.gaps.push(gapOf(error));
    }
    return evidence;
  }

  private async readMembers({ own, outsiderTo, gaps }: QueueEvidence): Promise<Set<string>> {
    const { view } = this.store;
    const accounts = [...new Set(unwrapped(own.actions).flatMap(actorsOf))];
    if (accounts.length > MAX_ACCOUNTS) {
      gaps.push(
        `It acts for ${accounts.length} accounts, and only the first ${MAX_ACCOUNTS} were considered.`,
      );
    }
    const read = async (account: string): Promise<[string, Members][]> =>
      (await view.account(account)) ? [[account, await membersOf(view, account)]] : [];
    const all = (await Promise.all(accounts.slice(0, MAX_ACCOUNTS).map(read))).flat();
    for (const [account, { names, isWhole }] of all) {
      if (!isWhole) gaps.push(`${account} has too many members to read.`);
      else if (!names.has(own.id.proposer)) outsiderTo.push(account);
    }
    return new Set(all.flatMap(([, { names }]) => [...names]));
  }

  private async readOthers(
    { own, others, gaps }: QueueEvidence,
    members: ReadonlySet<string>,
  ): Promise<void> {
    const { store } = this;
    const [{ now }, invalidations, scopes] = await Promise.all([
      store.view.info(),
      store.invalidations(),
      this.scopes,
    ]);
    if (typeof scopes === 'string') gaps.push(`The proposers could not be listed, ${MEMBERS_ONLY} ${scopes}`);
    const holdsOthers = ({ scope, rows }: Scope) => !own.ballot || scope !== own.id.proposer || rows > 1;
    const all =
      typeof scopes === 'string' ? [...members] : scopes.filter(holdsOthers).map(({ scope }) => scope);
    // The members come first, so that no number of strangers' proposals can push theirs past the limit.
    const proposers = all.toSorted((a, b) => Number(members.has(b)) - Number(members.has(a)));

    // The results are kept as they come, so that a failure later on loses none.
    const keep = async ({ proposer, row, approvals }: Rows) => {
      if (proposer === own.id.proposer && row.name === own.id.proposal_name) return [];
      const proposal = await store.complete(proposer, row, approvals);
      const ballot = sortBallot(proposal?.approvals, invalidations);
      if (proposal && isFromMember(members, proposer, ballot)) others.push(openProposal(proposal, ballot));
      return [];
    };
    const membersOnly = (unread: string[]) => {
      gaps.push(`This node could not search all proposals at once, ${MEMBERS_ONLY}`);
      return unread.filter((name) => members.has(name));
    };
    if (members.size === 0) return;
    const filter = { accounts: [...members], approvedOnly: true, earliest: unexpiredAt(now) };
    await findProposals(store, filter, keep, { proposers, prefersProbe: true, withoutProbe: membersOnly });
  }

  /** Reads the permissions that decide whether one proposal's change would give another enough approvals. */
  private async readLedger(evidence: QueueEvidence, members: ReadonlySet<string>): Promise<void> {
    const { store } = this;
    const { own, others } = evidence;
    const changesOf = ({ plan }: OpenProposal) =>
      plan.settings.flatMap(({ change }) => (change && change.kind !== 'account' ? change : []));
    const isApproved = ({ ballot }: OpenProposal) => Boolean(ballot?.counting.length);
    const ownChanges = changesOf(own);
    const affected = ownChanges.length > 0 ? others.filter(isApproved) : [];
    const theirs = isApproved(own)
      ? others.flatMap(changesOf).filter(({ account }) => members.has(account))
      : [];
    if (affected.length + theirs.length === 0) return;

    const levels = declaredLevels([own, ...affected].flatMap(({ actions }) => actions));
    const [{ ledger, isWhole }, limits] = await Promise.all([
      loadLedger(store.view, [...ownChanges, ...theirs], levels),
      store.view.limits(),
      ...affected.map(async (each) => (each.summary = await summarizeActions(store, each.actions))),
    ]);
    evidence.permissions = { ledger, limits };
    if (!isWhole) evidence.gaps.push('Their permissions have too many members to read.');
  }
}
