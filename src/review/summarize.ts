// What a reviewed proposal asks for, in one sentence.
import { splitLevel } from '../antelope/authority/permissions.js';
import { summaryWords } from '../msig/summary.js';
import type { Step } from './steps/walk.js';
import type { ReviewedAction } from './types.js';

/** @param reviewed One entry for each step, in the same order. */
export function summarize(steps: readonly Step[], reviewed: readonly ReviewedAction[]): string {
  // What a contract pays out of other accounts is an effect, and not something that the proposal asks for.
  const signers = new Set(
    reviewed.flatMap(({ sender, authorization }) =>
      sender ? [] : authorization.map((level) => splitLevel(level).actor),
    ),
  );
  const asked = steps
    .filter(({ transfer, sender, isSendersOwn }) =>
      transfer ? !sender || signers.has(transfer.from) : !isSendersOwn,
    )
    .map(({ action, transfer, index }) => ({ action, transfer, namedProposal: reviewed[index]?.target }));
  return summaryWords(asked) || 'do nothing';
}
