import type { Command } from 'commander';
import { playStory } from '../../demo/story.js';
import type { Step } from '../../demo/story.js';
import { count, indented, line, reviewLines } from '../../internal.js';
import type { Line } from '../../internal.js';
import { print, printJson } from '../terminal.js';

function stepLines({ title, refusal, review, proposal, balances }: Step, index: number): Line[] {
  const status = proposal
    ? `${proposal.state}, with ${count(proposal.approved, 'valid approval')}` +
      (proposal.invalidated > 0 ? ` and ${proposal.invalidated} invalidated` : '')
    : 'none is open';
  const holdings = Object.entries(balances ?? {}).map(([account, balance]) => `${account} ${balance}`);
  const details = [
    ...(refusal
      ? [line(`Refused: ${refusal.message}`, 0, 'bad'), ...refusal.advice.map((text) => line(text))]
      : []),
    ...(review ? [line(''), ...reviewLines(review)] : refusal ? [] : [line(`Proposal: ${status}`)]),
    ...(balances ? [line(`Balances: ${holdings.join(', ')}`)] : []),
  ];
  return [line(`${index + 1}. ${title}`, 0, 'heading'), ...indented(details, 2), line('')];
}

export async function demo(command: Command): Promise<void> {
  const steps = await playStory();
  if (command.optsWithGlobals().json) printJson(steps);
  else print(steps.flatMap(stepLines));
}
