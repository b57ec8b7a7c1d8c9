// Decodes the actions in execution order. Only an action that would run is a step. An action in another action's data
// is a step only if the trace shows it, or if a privileged system contract is known to run it.
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../../antelope/abi/system.js';
import { unpackSchema } from '../../antelope/codec/abi-book.js';
import { readAction } from '../../antelope/codec/action-data.js';
import type { ActionData } from '../../antelope/codec/action-data.js';
import type { Json } from '../../antelope/codec/json.js';
import type { Schema } from '../../antelope/codec/schema.js';
import { hasStandardTransfer, transferIn } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { actorsOf } from '../../antelope/action.js';
import { forwardedBy, WRAP } from '../../antelope/wrappers.js';
import type { TracedAction } from '../../chain/trace.js';
import type { ActionEvidence, Schemas } from '../evidence/types.js';
import type { Origin } from './origin.js';

const MAX_NESTING = 8;
/** A review opens this many other proposals, and as many transactions in actions' data. Each takes a dry run. */
export const MAX_OPENED = 24;

/** An action that would run. */
export interface Step {
  /** The step's position in execution order, counted from 0. */
  readonly index: number;
  readonly action: Action;
  readonly contract: string;
  readonly name: string;
  readonly origin: Origin;
  /** True if a dry run has shown which inline actions the step sends. */
  readonly hasRun: boolean;
  /** The contract that sends it inline. */
  readonly sender?: string;
  /** The action declares only its sender's authority, and the proposal does not act for that sender. */
  readonly isSendersOwn: boolean;
  readonly data?: Json;
  /** Why the action, or something in its data, is shown as hex. The words continue "Action 1 ". */
  readonly unshown?: string;
  readonly transfer?: TokenTransfer;
  /** For `setabi`: the ABI that it replaces. */
  readonly replaces?: Schema;
  /** The path in `data` of each action that the data contains. */
  readonly opened?: string[][];
  /** The actions in its data, if it runs them. */
  readonly contents: Step[];
  /** The actions in its data, if the review did not see them run, with the ABIs that apply to them. */
  readonly held?: { actions: Action[]; schemas: Schemas };
  /** The other actions that it sends. */
  readonly inline: Step[];
}

export interface WalkResult {
  /** The top-level actions. */
  roots: Step[];
  /** Every step, in execution order. */
  steps: Step[];
  /** The ABIs in force after the last action. */
  schemas: Schemas;
}

interface Context {
  origin: Origin;
  /** The accounts whose authority the proposal has used on the way here. */
  entrusted: ReadonlySet<string>;
  traced?: TracedAction;
  sender?: string;
}

class Walk {
  readonly schemas: Map<string, Schema | undefined>;
  private readonly sent = new Map<TracedAction | undefined, TracedAction[]>([[undefined, []]]);
  private count = 0;

  constructor(private readonly evidence: ActionEvidence) {
    this.schemas = new Map(evidence.schemas);
    const { trace = [] } = evidence.simulation;
    for (const each of trace) this.sent.set(each, []);
    for (const each of trace) this.sent.get(each.parent)?.push(each);
  }

  /** @param traces One for each action, or none. */
  list(
    actions: readonly Action[],
    outer: Origin | undefined,
    above: Iterable<string>,
    traces: TracedAction[],
  ): Step[] {
    const entrusted = new Set([...above, ...actions.flatMap(actorsOf)]);
    return actions.map((action, i) => {
      const origin = outer
        ? { ...outer, place: `${outer.place}.${i + 1}` }
        : { action: i + 1, place: String(i + 1) };
      return this.visit(action, { origin, entrusted, traced: traces[i] });
    });
  }

  sentBy(parent?: TracedAction): TracedAction[] {
    return this.sent.get(parent) ?? [];
  }

  private visit(action: Action, context: Context): Step {
    const { origin, traced, sender } = context;
    const [index, contract, name] = [this.count++, String(action.account), String(action.name)];
    const decoded: ActionData = this.schemas.has(contract)
      ? readAction(action, this.schemas.get(contract))
      : { fault: `the ABI of ${contract} was not read` };
    const isToken =
      this.evidence.ownTokens.includes(contract) ||
      (name === 'transfer' && hasStandardTransfer(this.schemas.get(contract)));
    const newAbi = systemData('setabi', action);
    const replaces = newAbi && this.schemas.get(String(newAbi.account));
    if (newAbi) this.schemas.set(String(newAbi.account), unpackSchema(newAbi.abi));

    const actors = actorsOf(action);
    const isSendersOwn =
      sender !== undefined && actors.every((actor) => actor === sender && !context.entrusted.has(actor));
    const isNew = !isSendersOwn && actors.some((actor) => !context.entrusted.has(actor));
    const entrusted = isNew ? new Set([...context.entrusted, ...actors]) : context.entrusted;
    return {
      index,
      action,
      contract,
      name,
      origin,
      hasRun: traced !== undefined,
      sender,
      isSendersOwn,
      transfer: isToken ? transferIn(action) : undefined,
      replaces,
      ...('fault' in decoded
        ? { unshown: `is shown as hex, because ${decoded.fault}` }
        : { data: decoded.data }),
      ...this.below(action, 'held' in decoded ? decoded.held : [], { origin, traced, entrusted }),
    };
  }

  /** Finds the actions in this action's data, and the inline actions that it sends. */
  private below(
    action: Action,
    held: { path: string[]; action: Action }[],
    { origin, traced, entrusted }: Context,
  ): Pick<Step, 'contents' | 'inline' | 'opened' | 'held' | 'unshown'> {
    const contract = String(action.account);
    const sent = traced ? this.sentBy(traced) : [];
    const send = (inner: Action, sender?: string, ran?: TracedAction) =>
      this.visit(inner, { origin: { ...origin, through: sender }, entrusted, sender, traced: ran });
    const inline = () => sent.map((each) => send(each.action, each.sender, each));
    const holding = (actions: Action[]) => ({
      contents: [],
      held: { actions, schemas: new Map(this.schemas) },
      inline: inline(),
    });

    const forwarded = traced ? undefined : forwardedBy(action);
    if (forwarded) {
      // On a different chain, anyone could own an account with that name.
      if (!this.evidence.privileged.has(contract)) return holding([forwarded]);
      return { contents: [], inline: [send(forwarded, contract)] };
    }
    if (held.length === 0) return { contents: [], inline: inline() };
    if (origin.place.split('.').length >= MAX_NESTING) {
      const unshown = `contains actions nested more than ${MAX_NESTING} deep, which are shown as hex`;
      return { contents: [], inline: inline(), unshown };
    }
    const [opened, actions] = [held.map(({ path }) => path), held.map((each) => each.action)];
    if (sent.length === actions.length && sent.every((each, i) => each.action.equals(actions[i] as Action))) {
      return { opened, contents: this.list(actions, origin, entrusted, sent), inline: [] };
    }
    if (!this.isWrapper(action, traced !== undefined)) return { opened, ...holding(actions) };
    return { opened, contents: this.list(actions, origin, entrusted, []), inline: inline() };
  }

  /** Whether the action is known to run the actions in its data, although no trace shows that. */
  private isWrapper({ account, name }: Action, hasRun: boolean): boolean {
    const { privileged, simulation } = this.evidence;
    const contract = String(account);
    if (!name.equals('exec') || !privileged.has(contract)) return false;
    return simulation.deferring.includes(contract) ? !simulation.dropsDeferred : !hasRun && contract === WRAP;
  }
}

const flattened = (step: Step): Step[] => [step, ...[...step.contents, ...step.inline].flatMap(flattened)];

export function walk(evidence: ActionEvidence): WalkResult {
  const walker = new Walk(evidence);
  const roots = walker.list(evidence.actions, evidence.outer, [], walker.sentBy());
  return { roots, steps: roots.flatMap(flattened), schemas: walker.schemas };
}
