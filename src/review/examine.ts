// From actions to effects to findings: all is fetched here, so that the rules need no chain.
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { AbiBook } from '../antelope/codec/abi-book.js';
import { formatAmount } from '../antelope/tokens.js';
import { authorityCheck } from '../chain/directory.js';
import type { TracedAction } from '../chain/trace.js';
import { tryOut } from '../simulate/trial.js';
import type { Trial } from '../simulate/trial.js';
import type { Build } from '../antelope/builders.js';
import { forecast, forecastDirect } from '../simulate/forecast.js';
import type { Forecast } from '../simulate/forecast.js';
import type { ProposalId } from '../msig/actions.js';
import { hashOf } from '../msig/rows.js';
import { Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import { addDetails } from './details.js';
import { balanceChange, holdingsOf, namesakesOf, paymentsIn } from './effects/payments.js';
import { permissionEffects } from './effects/permissions.js';
import type { Effects } from './effects/types.js';
import { unseenCalls } from './effects/unseen.js';
import { gravestFirst } from './findings/finding.js';
import type { Facts, Finding } from './findings/finding.js';
import { findingsOf } from './findings/rules.js';
import type { Origin } from './origin.js';
import { summarize } from './summarize.js';
import { aimsOf } from './targets.js';
import type { Aim } from './targets.js';
import type { Examination, NamedProposal } from './types.js';
import { walk } from './walk.js';
import type { Step } from './walk.js';

// Each takes a dry run of its own.
const MAX_OPENED = 24;

/** What one review shares with the transactions and proposals that it opens. */
export interface Inquiry {
  builds?: readonly Build[];
  /** The other proposals that were read. */
  targets: { contract: string; id: ProposalId }[];
  opened: number;
}

export interface Scope {
  inquiry: Inquiry;
  /** The proposal that holds the actions. */
  id?: ProposalId;
  /** The hashes of the proposals that lead here. */
  path?: string[];
  /** The action in whose data they stand, and the ABIs in force there. */
  outer?: Origin;
  book?: AbiBook;
}

export const newInquiry = (builds?: readonly Build[]): Inquiry => ({ builds, targets: [], opened: 0 });

/** Gives the findings of the actions in a step's data. */
async function openHeld(target: Target, step: Step, { inquiry, path }: Scope): Promise<Finding[]> {
  const { held, origin, reviewed } = step;
  if (!held) return [];
  if (inquiry.opened++ >= MAX_OPENED) {
    delete reviewed.opened;
    step.unshown = `holds actions that are shown as hex, as a review opens at most ${MAX_OPENED} transactions`;
    return [];
  }
  const { actions, findings } = await examine(target, held.actions, {
    inquiry,
    path,
    outer: origin,
    book: held.book,
  });
  reviewed.actions = actions;
  const remark = `It is only held in action ${origin.place}, which is not seen to run it.`;
  return findings.map((finding) => ({ ...finding, text: `${finding.text} ${remark}` }));
}

/** Gives the step its `target`, and returns that one's findings as this proposal's own. */
async function openTarget(
  { step, store, id, boundTo, runsHere }: Aim,
  { inquiry, path = [] }: Scope,
): Promise<Finding[]> {
  const target: NamedProposal = { contract: store.contract, ...id, hash: null, bound_to: boundTo };
  step.reviewed.target = target;
  const unshown = (reason: string) => ((target.unshown = reason), []);
  if (inquiry.opened++ >= MAX_OPENED) return unshown(`a review opens at most ${MAX_OPENED} transactions`);
  inquiry.targets.push({ contract: store.contract, id });
  const proposal = await store.find(id);
  if (!proposal) return unshown('it does not exist now');
  target.hash = hashOf(proposal);
  if (!proposal.transaction || proposal.isAmbiguous) return unshown('its transaction is malformed');
  if (path.includes(target.hash)) return unshown('it leads back to itself');

  const { actions, effects, findings } = await examine(store, proposal.transaction.actions, {
    inquiry,
    id,
    path: [...path, target.hash],
  });
  Object.assign(target, { actions, effects, findings });
  const where = `In ${id.proposer}'s ${id.proposal_name}, which action ${step.origin.place} ${step.reviewed.name === 'exec' ? 'executes' : 'approves'}:`;
  return runsHere
    ? []
    : findings.map((finding) => ({
        ...finding,
        action: step.origin.action,
        text: `${where} ${finding.text}`,
      }));
}

function ramChanges(trace: readonly TracedAction[] = []): Effects['ram'] {
  const sums = new Map<string, number>();
  for (const { account, delta } of trace.flatMap(({ ramDeltas }) => ramDeltas)) {
    sums.set(account, (sums.get(account) ?? 0) + delta);
  }
  return [...sums].filter(([, change]) => change !== 0).map(([account, change]) => ({ account, change }));
}

async function gather(
  { view }: Target,
  steps: Step[],
  trial: Trial,
  checking: Promise<AuthorityCheck>,
  scope: Scope,
): Promise<Facts> {
  const payments = paymentsIn(steps);
  const [holdings, namesakes, permissions, unseen, { directory }] = await Promise.all([
    holdingsOf(view, payments, steps),
    namesakesOf(view, payments),
    permissionEffects(view, steps),
    checking.then((check) => unseenCalls(view, steps, check.directory)),
    checking,
    addDetails(view, steps, scope.inquiry.builds),
  ]);
  const effects = {
    traced: trial.trace !== undefined,
    unseen,
    transfers: payments.map(({ contract, from, to, amount }) => ({
      contract,
      from,
      to,
      quantity: formatAmount(amount),
    })),
    balances: holdings.map(balanceChange),
    ram: ramChanges(trial.trace),
    ...permissions,
  };
  return { steps, effects, payments, holdings, namesakes, members: [...directory.keys()] };
}

/**
 * @param store The contract that would run the actions. A bare target means that they are sent directly.
 * @param checking The actions' authority check, if it has been asked for already.
 */
export async function examine(
  store: Store | Target,
  actions: readonly Action[],
  scope: Scope,
  checking: Promise<AuthorityCheck> = authorityCheck(store.view, actions),
): Promise<Examination & Pick<Forecast, 'obstacles' | 'doubts'>> {
  const { view } = store;
  const trying = tryOut(view, actions);
  // Beside the dry run, and not after it.
  for (const { account } of actions) void view.schema(String(account));

  async function look() {
    const trial = await trying;
    const { reviewed, steps } = await walk(
      actions,
      trial,
      scope.book ?? new AbiBook(view.schema),
      scope.outer,
    );
    const [facts, inner] = await Promise.all([
      gather(store, steps, trial, checking, scope),
      aimsOf(store, steps).then((aims) =>
        Promise.all([
          ...aims.map((aim) => openTarget(aim, scope)),
          ...steps.map((step) => openHeld(store, step, scope)),
        ]),
      ),
    ]);
    return {
      summary: summarize(steps),
      actions: reviewed,
      effects: facts.effects,
      findings: gravestFirst([...findingsOf(facts), ...inner.flat()]),
    };
  }

  const [found, { dryRun, ...rest }] = await Promise.all([
    look(),
    store instanceof Store
      ? forecast(store, actions, trying, checking, scope.id)
      : forecastDirect(store, actions, trying),
  ]);
  return { ...found, dry_run: dryRun, ...rest };
}
