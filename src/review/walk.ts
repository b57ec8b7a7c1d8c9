// Decodes the actions in the order in which they would run, with all that they hold and all that they send.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM, systemData } from '../antelope/abi/system.js';
import { levelOf } from '../antelope/authority/permissions.js';
import { rawAction } from '../antelope/builders.js';
import type { AbiBook } from '../antelope/codec/abi-book.js';
import { decodeFaithfully } from '../antelope/codec/decode.js';
import type { Json } from '../antelope/codec/json.js';
import type { Schema } from '../antelope/codec/schema.js';
import type { TracedAction } from '../chain/trace.js';
import type { Trial } from '../simulate/trial.js';
import { heldActions } from './held-actions.js';
import type { HeldAction } from './held-actions.js';
import type { Origin } from './origin.js';
import type { ReviewedAction } from './types.js';

const MAX_NESTING = 8;

// Without a trace, these are the only contracts known to run what they are given.
const WRAP = 'eosio.wrap';
const FORWARDER = 'core.vaulta';
const FORWARDED = ['updateauth', 'deleteauth', 'linkauth', 'unlinkauth', 'setcode', 'setabi', 'newaccount'];

/** An action that would run. */
export interface Step {
  action: Action;
  origin: Origin;
  reviewed: ReviewedAction;
  traced?: TracedAction;
  /** For `setabi`: the ABI that it replaces. */
  replaces?: Schema;
  /** Why it, or something in it, is shown as hex. */
  unshown?: string;
  /** It is known to run the actions that follow it as its own. */
  runsContents: boolean;
  /** Actions in its data that it is not seen to run, with the ABIs in force there. */
  held?: { actions: Action[]; book: AbiBook };
}

function decode(action: Action, book: AbiBook): { data: Json; held: HeldAction[] } | { fault: string } {
  const schema = book.schemaOf(String(action.account));
  const type = schema?.actionType(String(action.name));
  if (!schema) return { fault: `${action.account} has no ABI` };
  if (type === undefined) return { fault: `the ABI of ${action.account} does not list it` };
  const decoded = decodeFaithfully(schema, type, action.data);
  return 'fault' in decoded
    ? decoded
    : { data: decoded.value, held: heldActions(schema, type, decoded.value) };
}

class Walk {
  readonly steps: Step[] = [];
  private readonly sent = new Map<TracedAction | undefined, TracedAction[]>();

  constructor(
    private readonly book: AbiBook,
    private readonly trial: Trial,
  ) {
    for (const each of trial.trace ?? []) this.sent.set(each, []);
    this.sent.set(undefined, []);
    for (const each of trial.trace ?? []) this.sent.get(each.parent)?.push(each);
  }

  /** @param traces One for each action, or none. */
  async list(
    actions: readonly Action[],
    outer: Origin | undefined,
    traces: TracedAction[],
  ): Promise<ReviewedAction[]> {
    await this.book.load(actions.map(({ account }) => String(account)));
    const reviewed = [];
    for (const [i, action] of actions.entries()) {
      const origin = outer
        ? { ...outer, place: `${outer.place}.${i + 1}` }
        : { action: i + 1, place: String(i + 1) };
      reviewed.push(await this.visit(action, origin, traces[i]));
    }
    return reviewed;
  }

  sentBy(parent?: TracedAction): TracedAction[] {
    return this.sent.get(parent) ?? [];
  }

  private async visit(action: Action, origin: Origin, traced?: TracedAction): Promise<ReviewedAction> {
    const [account, name] = [String(action.account), String(action.name)];
    const abiOwner = systemData('setabi', action)?.account;
    await this.book.load([account, ...(abiOwner ? [String(abiOwner)] : [])]);
    const decoded = decode(action, this.book);
    const reviewed: ReviewedAction = {
      account,
      name,
      authorization: action.authorization.map(levelOf),
      ...('fault' in decoded ? { hex: action.data.hexString } : { data: decoded.data }),
    };
    const replaces = abiOwner && this.book.schemaOf(String(abiOwner));
    const step: Step = { action, origin, reviewed, traced, replaces, runsContents: false };
    this.steps.push(step);
    this.book.pass(action);
    if ('fault' in decoded) step.unshown = `is shown as hex, because ${decoded.fault}`;

    const opened = 'held' in decoded && (await this.open(step, decoded.held));
    for (const each of traced && !opened ? this.sentBy(traced) : []) {
      await this.send(step, each.action, each.sender, each);
    }
    if (!traced && account === FORWARDER && FORWARDED.includes(name)) {
      step.runsContents = true;
      await this.send(step, rawAction(SYSTEM, name, reviewed.authorization, action.data), account);
    }
    return reviewed;
  }

  private async send(
    { origin, reviewed }: Step,
    action: Action,
    sender?: string,
    traced?: TracedAction,
  ): Promise<void> {
    const inline = await this.visit(action, { ...origin, through: sender }, traced);
    (reviewed.inline ??= []).push(Object.assign(inline, { sender }));
  }

  /** True if the held actions are all that the trace shows it to send. */
  private async open(step: Step, held: HeldAction[]): Promise<boolean> {
    const { reviewed, origin, traced } = step;
    if (held.length === 0) return false;
    if (origin.place.split('.').length >= MAX_NESTING) {
      step.unshown = `holds actions nested more than ${MAX_NESTING} deep, which are shown as hex`;
      return false;
    }
    reviewed.opened = held.map(({ path }) => path);
    const actions = held.map(({ action }) => action);
    const sent = traced ? this.sentBy(traced) : [];
    const areSent =
      sent.length === actions.length && sent.every(({ action }, i) => action.equals(actions[i] as Action));
    const isWrap =
      reviewed.name === 'exec' &&
      (this.trial.deferring.includes(reviewed.account) || (!traced && reviewed.account === WRAP));
    step.runsContents = areSent || isWrap;
    if (step.runsContents) reviewed.actions = await this.list(actions, origin, areSent ? sent : []);
    // Another contract could plant a setabi that never runs.
    else step.held = { actions, book: this.book.fork() };
    return areSent;
  }
}

/** @param outer The action in whose data they stand. */
export async function walk(
  actions: readonly Action[],
  trial: Trial,
  book: AbiBook,
  outer?: Origin,
): Promise<{ reviewed: ReviewedAction[]; steps: Step[] }> {
  const walker = new Walk(book, trial);
  await book.load(
    [...actions, ...(trial.trace ?? []).map(({ action }) => action)].map(({ account }) => String(account)),
  );
  return { reviewed: await walker.list(actions, outer, walker.sentBy()), steps: walker.steps };
}
