// Turns evidence into steps, effects, findings and reviewed actions. Nothing here calls a node.
import { levelOf } from '../antelope/authority/permissions.js';
import { titleOf } from '../msig/actions.js';
import { consequencesOf } from './effects/effects.js';
import type { Evidence } from './evidence/types.js';
import { mostSeriousFirst } from './findings/finding.js';
import type { Finding } from './findings/finding.js';
import { findingsOf } from './findings/rules.js';
import { detailsOf } from './steps/details.js';
import { proposalCallsIn, isUnprovenCall } from './steps/proposal-calls.js';
import type { ProposalCall } from './steps/proposal-calls.js';
import { MAX_OPENED, walk } from './steps/walk.js';
import type { Step, WalkResult } from './steps/walk.js';
import { summarize } from './summarize.js';
import type { Examination, ReviewedAction } from './types.js';

/**
 * The actions in an action's data, or the proposal that it approves or executes. They can add findings, but they never
 * change the effects or the other findings.
 */
interface Nested {
  fields: Partial<ReviewedAction>;
  findings: Finding[];
  unshown?: string;
}

const NOTHING: Nested = { fields: {}, findings: [] };

function actionsInData({ index, origin, opened }: Step, evidence: Evidence): Nested {
  const held = evidence.held.get(index);
  if (!held) {
    return {
      ...NOTHING,
      unshown: `contains actions that are shown as hex, because a review opens at most ${MAX_OPENED} transactions`,
    };
  }
  const { actions, findings } = examine(held);
  const remark = `This finding is about actions stored in the data of action ${origin.place}. The review did not see them run.`;
  return {
    fields: { actions, ...(opened && { opened }), only_held: true },
    findings: findings.map((finding) => ({ ...finding, text: `${finding.text} ${remark}` })),
  };
}

function namedProposalIn({ step, id, boundTo, runsHere }: ProposalCall, evidence: Evidence): Nested {
  const { hash = null, contents = 'it was not read' } = evidence.namedProposals.get(step.index) ?? {};
  const target = { contract: step.contract, ...id, hash, bound_to: boundTo };
  if (typeof contents === 'string') {
    return { fields: { target: { ...target, unshown: contents } }, findings: [] };
  }
  const { actions, effects, findings } = examine(contents);
  const where = `Action ${step.origin.place} ${step.name === 'exec' ? 'executes' : 'approves'} the proposal ${titleOf(id)}. In that proposal:`;
  const own = findings.map((finding) => ({
    ...finding,
    action: step.origin.action,
    text: `${where} ${finding.text}`,
  }));
  return { fields: { target: { ...target, actions, effects, findings } }, findings: runsHere ? [] : own };
}

function nestedIn(steps: readonly Step[], evidence: Evidence): Nested[] {
  const calls = new Map(proposalCallsIn(steps, evidence).map((call) => [call.step, call]));
  return steps.map((step) => {
    const call = calls.get(step);
    if (call) return namedProposalIn(call, evidence);
    const nested = step.held ? actionsInData(step, evidence) : NOTHING;
    if (!isUnprovenCall(step, evidence)) return nested;
    const unshown = `calls ${step.contract}::${step.name}. That contract looks like a multisig, but it is not privileged and its code is unknown, so the review cannot tell what would be approved or executed`;
    return { ...nested, unshown };
  });
}

/** @param nested One entry for each step, in the same order. */
function examineSteps(walked: WalkResult, evidence: Evidence, nested: readonly Nested[]): Examination {
  const { roots, steps } = walked;
  const { permissions, ...consequences } = consequencesOf(walked, evidence);

  const own = steps.map((step): ReviewedAction => {
    const { action, contract, name, data, sender, index } = step;
    const permission = permissions.get(index);
    return {
      account: contract,
      name,
      authorization: action.authorization.map(levelOf),
      ...(data === undefined ? { hex: action.data.hexString } : { data }),
      ...(sender !== undefined && { sender }),
      ...(step.isSendersOwn && { senders_own: true }),
      ...detailsOf(step, evidence),
      ...(permission && { permission }),
      ...nested[index]?.fields,
    };
  });
  const tree = ({ index, opened, contents, inline }: Step): ReviewedAction => ({
    ...(own[index] as ReviewedAction),
    ...(contents.length > 0 && { opened, actions: contents.map(tree) }),
    ...(inline.length > 0 && { inline: inline.map(tree) }),
  });

  const facts = {
    ...consequences,
    steps: steps.map(({ index, origin, action, unshown }) => ({
      origin,
      action,
      reviewed: own[index] as ReviewedAction,
      unshown: nested[index]?.unshown ?? unshown,
    })),
    members: [...evidence.directory.keys()],
    multisig: evidence.multisig,
    codeHashes: evidence.codeHashes,
    privileged: evidence.privileged,
    tokens: evidence.tokens,
    isCutShort: evidence.isCutShort,
    evadesProbe: evidence.simulation.evadesProbe,
    mayDefer: evidence.simulation.mayDefer,
    isMeasuredWhole: evidence.simulation.measurement?.isComplete ?? true,
  };
  return {
    summary: summarize(steps, own),
    actions: roots.map(tree),
    effects: consequences.effects,
    findings: mostSeriousFirst([...findingsOf(facts), ...nested.flatMap(({ findings }) => findings)]),
    dry_run: evidence.simulation.dryRun,
  };
}

export function examine(evidence: Evidence): Examination {
  const walked = walk(evidence);
  const examination = examineSteps(walked, evidence, nestedIn(walked.steps, evidence));
  const { simulation } = evidence;
  if (simulation.deferring.length === 0 || simulation.dropsDeferred) return examination;

  // A scheduled transaction can fail after the other actions have taken effect, so it must not cancel their findings.
  const without = { ...evidence, simulation: { ...simulation, dropsDeferred: true } };
  const known = new Set(examination.findings.map(({ text }) => text));
  const added = examineSteps(walk(without), without, [])
    .findings.filter(({ text }) => !known.has(text))
    .map((finding) => ({ ...finding, text: `If the scheduled transaction fails: ${finding.text}` }));
  return { ...examination, findings: mostSeriousFirst([...examination.findings, ...added]) };
}
