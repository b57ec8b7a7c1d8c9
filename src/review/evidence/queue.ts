// Reads the other open proposals that a signer of the same accounts has proposed or approved.
import type { Action } from '@wharfkit/antelope';
import { isBackedBySigner, signerAccountsOf } from '../../activity/queue/signer-accounts.js';
import type { SignerAccounts } from '../../activity/queue/signer-accounts.js';
import { authorityChangesIn, plannedEffectsOf } from '../../activity/queue/planned-effects.js';
import type { PlannedEffects } from '../../activity/queue/planned-effects.js';
import { findProposals, earliestOpenExpiration } from '../../activity/search.js';
import type { ProposalRows, SearchOptions } from '../../activity/search.js';
import { actorsOf } from '../../antelope/action.js';
import { declaredLevels } from '../../antelope/authority/check.js';
import { MsigError } from '../../antelope/errors.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { Budget, OverBudget } from '../../chain/budget.js';
import { loadAffectedAccounts } from '../../chain/affected-accounts.js';
import type { Scope } from '../../chain/tables.js';
import type { ProposalId } from '../../msig/actions.js';
import { groupApprovals } from '../../msig/status.js';
import type { ApprovalGroups } from '../../msig/status.js';
import type { Proposal, Store } from '../../msig/store.js';
import { summarizeActions } from '../../msig/summary.js';
import type { OpenProposal, QueueEvidence } from './types.js';

// Listing the proposers, reading their proposals, and reading permissions each get this many requests.
const MAX_REQUESTS = 100;
const MAX_ACCOUNTS = 8;
const MEMBERS_ONLY = 'so only the proposals that signers have made were compared.';

export function openProposal(
  { proposer, name, transaction }: Proposal,
  groups: ApprovalGroups,
): OpenProposal {
  const actions = transaction?.actions ?? [];
  const delay = Number(transaction?.delay_sec ?? 0);
  return { id: { proposer, proposal_name: name }, actions, plan: plannedEffectsOf(actions), groups, delay };
}

export function newProposal(id: ProposalId, actions: readonly Action[]): OpenProposal {
  return { id, actions, plan: plannedEffectsOf(actions) };
}

function gapOf(error: unknown): string {
  if (!(error instanceof MsigError)) throw error;
  return error instanceof OverBudget ? 'There is too much to read for one review.' : error.message;
}

/** The signers of each account that the reviewed proposal acts for. */
type MembersByAccount = ReadonlyMap<string, ReadonlySet<string>>;

/**
 * Keeps only the changes and payments of accounts whose own signers proposed or approved the proposal. Otherwise a
 * signer of one account could cause a finding about a different account.
 */
function backedPlan(
  { id, plan }: OpenProposal,
  groups: ApprovalGroups,
  members: MembersByAccount,
): PlannedEffects {
  const backers = [...members.values()].filter((names) => isBackedBySigner(names, id.proposer, groups));
  const isBacked = (account: string) => {
    const own = members.get(account);
    return own ? backers.includes(own) : backers.some((names) => names.has(account));
  };
  return {
    settings: plan.settings.filter(({ account }) => isBacked(account)),
    payments: plan.payments.filter(({ from }) => isBacked(from)),
  };
}

/** The reader has its own request limits, so that other people's proposals cannot use up those of the review. */
export class QueueReader {
  /** The proposers, or why they could not be listed. */
  private readonly scopes: Promise<Scope[] | string>;

  constructor(private readonly store: Store) {
    // The list is read while the review reads the permissions.
    this.scopes = this.limited().proposers().catch(gapOf);
    this.scopes.catch(() => {});
  }

  /** A node's failure does not make this throw. Whatever could not be read is listed in `gaps`. */
  async read(own: OpenProposal): Promise<QueueEvidence> {
    const evidence: QueueEvidence = { own, others: [], outsiderTo: [], gaps: [] };
    const noteGap = (error: unknown) => void evidence.gaps.push(gapOf(error));
    const store = this.limited();
    const members = await readMembers(store, evidence).catch(noteGap);
    if (!members?.size) return evidence;
    await readOthers(store, evidence, members, await this.scopes).catch(noteGap);
    // The proposals that were read before a failure are still compared.
    await readPermissions(this.limited(), evidence).catch(noteGap);
    return evidence;
  }

  private limited(): Store {
    return this.store.withView(this.store.view.forSideTask(new Budget(MAX_REQUESTS)));
  }
}

/** Which proposers to search, and how. */
function searchOptions(
  { own, gaps }: QueueEvidence,
  members: ReadonlySet<string>,
  scopes: Scope[] | string,
): SearchOptions {
  const { proposer } = own.id;
  const isListed = typeof scopes !== 'string';
  if (!isListed) gaps.push(`The proposers could not be listed, ${MEMBERS_ONLY} ${scopes}`);
  const counts = new Map(isListed ? scopes.map(({ scope, rows }) => [scope, rows]) : []);
  const scopesOf = (names: string[]) =>
    [...new Set(names)].map((scope) => ({ scope, rows: counts.get(scope) ?? 0 }));
  // The list may be from a back end that lags, so the proposer is searched even if it shows no other proposal.
  const isAlone =
    isListed && scopes.every(({ scope, rows }) => own.groups && scope === proposer && rows === 1);
  if (isAlone) return { proposers: scopesOf([proposer]) };
  return {
    // The signers come first, so that strangers' proposals cannot push theirs past the limit.
    proposers: scopesOf([proposer, ...members, ...counts.keys()]),
    prefersProbe: true,
    withoutProbe(unread) {
      gaps.push(`This node could not search all proposals at once, ${MEMBERS_ONLY}`);
      return unread.filter(
        (name) => members.has(name) && (!isListed || counts.has(name) || name === proposer),
      );
    },
  };
}

async function readOthers(
  store: Store,
  evidence: QueueEvidence,
  byAccount: MembersByAccount,
  scopes: Scope[] | string,
): Promise<void> {
  const { own, others } = evidence;
  const members = new Set([...byAccount.values()].flatMap((names) => [...names]));
  const [{ now }, invalidations] = await Promise.all([store.view.info(), store.invalidations()]);
  // Each result is stored as it arrives, so that a later failure loses none of them.
  const keep = async ({ proposer, row, approvals }: ProposalRows) => {
    if (proposer === own.id.proposer && row.name === own.id.proposal_name) return [];
    const proposal = await store.complete(proposer, row, approvals);
    const groups = groupApprovals(proposal?.approvals, invalidations);
    if (!proposal || !isBackedBySigner(members, proposer, groups)) return [];
    const other = openProposal(proposal, groups);
    others.push({ ...other, plan: backedPlan(other, groups, byAccount) });
    return [];
  };
  const filter = { accounts: [...members], approvedOnly: true, earliest: earliestOpenExpiration(now) };
  await findProposals(store, filter, keep, {
    ...searchOptions(evidence, members, scopes),
    skipsLagCheck: true,
  });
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
  const read = async (account: string): Promise<[string, SignerAccounts][]> =>
    (await view.account(account)) ? [[account, await signerAccountsOf(view, account)]] : [];
  const all = (await Promise.all(accounts.slice(0, MAX_ACCOUNTS).map(read))).flat();
  for (const [account, { names, isComplete }] of all) {
    if (!isComplete) gaps.push(`${account} has too many signers to read.`);
    else if (!names.has(own.id.proposer)) outsiderTo.push(account);
  }
  return new Map(all.map(([account, { names }]) => [account, names]));
}

/** Reads the permissions that decide whether one proposal's change would give another enough approvals. */
async function readPermissions(store: Store, evidence: QueueEvidence): Promise<void> {
  const { own, others } = evidence;
  const isApproved = ({ groups }: OpenProposal) => Boolean(groups?.counting.length);
  const ownChanges = authorityChangesIn(own.plan);
  const affected = ownChanges.length > 0 ? others.filter(isApproved) : [];
  const theirs = isApproved(own) ? others.flatMap(({ plan }) => authorityChangesIn(plan)) : [];
  if (affected.length + theirs.length === 0) return;

  const levels = declaredLevels([own, ...affected].flatMap(({ actions }) => actions));
  const [{ accountStates, isComplete }, limits] = await Promise.all([
    loadAffectedAccounts(store.view, [...ownChanges, ...theirs], levels),
    store.view.limits(),
    ...affected.map(async (each) => (each.summary = await summarizeActions(store, each.actions))),
  ]);
  evidence.permissions = { accountStates, limits };
  if (!isComplete) {
    evidence.gaps.push('The accounts that the proposals act for have too many signers to read.');
  }
}
