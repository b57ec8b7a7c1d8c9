// The proposals that a proposal approves or executes.
import { Bytes } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { ChainView } from '../chain/view.js';
import { proposalNamedIn } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import { Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import type { Step } from './walk.js';

const HASH_OFFSET = 32;
const HASH_SIZE = 32;

export async function isMultisigAction(view: ChainView, action: Action): Promise<boolean> {
  return Boolean(
    proposalNamedIn(action) && (await view.schema(String(action.account)))?.hasTable('approvals2'),
  );
}

export interface Aim {
  step: Step;
  store: Store;
  id: ProposalId;
  boundTo: string | null;
  /** Its actions are in the trace, and so among this proposal's own effects. */
  runsHere: boolean;
}

/** A contract that is older than the hash ignores one. */
async function hashIn(view: ChainView, { account, data }: Action): Promise<string | undefined> {
  const fields = (await view.schema(String(account)))?.abi.getStruct('approve')?.fields ?? [];
  const hash = data.array.subarray(HASH_OFFSET, HASH_OFFSET + HASH_SIZE);
  return fields.length > 3 && hash.length === HASH_SIZE ? Bytes.from(hash).hexString : undefined;
}

/** An exec has no hash. It is bound by an approval before it, unless the name is proposed anew in between. */
export async function aimsOf(target: Target, steps: readonly Step[]): Promise<Aim[]> {
  const aims: Aim[] = [];
  const bindings = new Map<string, string>();
  const sending = new Set(steps.map(({ traced }) => traced?.parent));
  const keyOf = ({ action }: Step) => `${action.account} ${action.data.hexString.slice(0, 32)}`;
  const calls = [];
  for (const step of steps) if (await isMultisigAction(target.view, step.action)) calls.push(step);
  const executed = new Set(
    calls
      .filter((step) => step.reviewed.name === 'exec' && step.traced && sending.has(step.traced))
      .map(keyOf),
  );
  for (const step of calls) {
    const { account: contract, name } = step.reviewed;
    const key = keyOf(step);
    if (name === 'propose') bindings.delete(key);
    if (name !== 'approve' && name !== 'exec') continue;
    const hash = name === 'approve' ? await hashIn(target.view, step.action) : bindings.get(key);
    if (hash) bindings.set(key, hash);
    const store = await Store.open({ view: target.view, wording: target.wording, contract });
    aims.push({
      step,
      store,
      id: proposalNamedIn(step.action) as ProposalId,
      boundTo: hash ?? null,
      runsHere: executed.has(key),
    });
  }
  return aims;
}
