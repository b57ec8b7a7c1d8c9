// Printing, prompts and progress.
import { openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';
import { styleText } from 'node:util';
import type { Finding, Progress, Tone } from '../index.js';
import { count, escapeJson, layOut, line } from '../internal.js';
import type { Line } from '../internal.js';

const STYLES = { heading: 'bold', good: 'green', warning: 'yellow', bad: 'red' } as const;
const PRIVATE_KEY = /PVT_[A-Z0-9]{2}_[0-9A-Z]{20,}|(?<![0-9A-Z]|PUB_[A-Z0-9]{2}_)5[HJK][0-9A-Z]{40,}/gi;

/** Errors quote the input that they refuse, and a user may have typed a private key in place of a name. */
export function withoutKeys(text: string): string {
  return text.replace(PRIVATE_KEY, '[a private key]');
}

let progressShown = '';

function showProgress(text: string): void {
  if (text || progressShown) {
    process.stderr.write(`\r${text.padEnd(progressShown.length)}${text ? '' : '\r'}`);
  }
  progressShown = text;
}

/** @param width The column at which to wrap lines if the stream is not a terminal. By default they are not wrapped. */
export function print(lines: Line[], stream: NodeJS.WriteStream = process.stdout, width?: number): void {
  if (lines.length === 0) return;
  showProgress('');
  const inColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const paint = (text: string, tone: Tone) => styleText(STYLES[tone], text, { validateStream: false });
  stream.write(
    `${layOut(lines, { columns: stream.isTTY ? stream.columns || 80 : width, paint: inColour ? paint : undefined })}\n`,
  );
}

export const adviceLines = (advice: readonly string[]): Line[] =>
  advice.map((text) => ({ ...line(text, 1), isCommand: text.startsWith('cleos push ') }));

export const warningLine = (text: string): Line => line(`Warning: ${text}`, 0, 'warning');

export function warn(text: string): void {
  print([warningLine(text)], process.stderr);
}

/** @param indent 0 for one line. */
export function printJson(value: unknown, indent = 2): void {
  process.stdout.write(`${escapeJson(JSON.stringify(value, null, indent))}\n`);
}

export function isInteractive(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

/** Opens the terminal itself if standard input is a pipe, because the user may still be there to answer. */
function keyboard(): ReadStream | undefined {
  if (!process.stderr.isTTY) return undefined;
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync('/dev/tty', 'r'));
  } catch {
    return undefined;
  }
}

export function canAsk(): boolean {
  const input = keyboard();
  if (input !== process.stdin) input?.destroy();
  return input !== undefined;
}

/** The end of input gives an empty answer. */
async function ask(question: string): Promise<string> {
  const input = keyboard() as ReadStream;
  const prompt = createInterface({ input, output: process.stderr, terminal: false });
  process.stderr.write(`\n${question} `);
  const answer = await new Promise<string>((resolve) =>
    prompt.once('line', resolve).once('close', () => resolve('')),
  );
  prompt.close();
  if (input !== process.stdin) input.destroy();
  return answer.trim();
}

/** Asks for confirmation. If there is a danger, the user must type `word`, because people type `y` out of habit. */
export async function confirm(
  question: string,
  findings: readonly Finding[],
  word: string,
): Promise<boolean> {
  const dangers = findings.filter(({ severity }) => severity === 'danger').length;
  if (dangers === 0) return /^y(es)?$/i.test(await ask(`${question} [y/N]`));
  // A stranger may name a proposal `y`, or leave its name empty.
  const expected = /^(y|yes|)$/.test(word) ? `${word} despite the danger`.trim() : word;
  const prompt = `${question} The review found ${count(dangers, 'danger')}. To continue anyway, type ${expected}:`;
  return (await ask(prompt)) === expected;
}

/** Shows a scan's progress on a terminal, and wipes it afterwards. */
export async function withProgress<T>(scan: (progress?: Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return scan();
  try {
    return await scan((done, total) => showProgress(`Searched ${done} of ${total} proposers`));
  } finally {
    showProgress('');
  }
}
