// Runs the commands on a page of the manual, as a reader would on the practice chain.
//
// Each `sh` block is typed into one shell. A `text` block directly after it shows what the terminal printed.
// A block with `title="FILE"` is saved under that name first.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellQuote } from '../src/antelope/text.js';
import { ROOT } from './paths.js';
import type { PracticeChain } from './practice-chain.js';
import { agree, onTerminal } from './terminal.js';

/** The pages with commands to run, in the order in which a reader meets them. */
export const GUIDES = [
  'README.md',
  ...[
    'quick-start',
    'set-up-a-multisig',
    'make-a-payment',
    'review-and-approve',
    'change-members',
    'add-a-time-lock',
    'upgrade-a-contract',
    'keep-the-books',
    'deploy-the-contract',
    'replace-eosio-msig',
    'use-the-library',
  ].map((name) => `docs/guides/${name}.md`),
  'SECURITY.md',
];

export interface Block {
  language: string;
  title?: string;
  code: string;
  /** The output that the page shows for this block, and its position in the page. */
  shown?: { text: string; start: number };
}

export interface BlockResult extends Block {
  printed: string;
  failed: boolean;
}

const BLOCK = /^```(\w+)(?: title="([^"]+)")?\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/dgms;
const NEXT_BLOCK = '@@ next block @@';
const FAILED = '@@ failed @@';
const COLUMNS = 110;
const TIMEOUT_MS = 300_000;

export const readPage = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

export function blocksOf(page: string): Block[] {
  return [...readPage(page).matchAll(BLOCK)].map((match) => {
    const [, language = '', title, code = '', text] = match;
    const start = match.indices?.[4]?.[0] ?? 0;
    return { language, title, code, shown: text === undefined ? undefined : { text, start } };
  });
}

/** Lines that start npm are left out, because they install or start what the runner already has. */
export const commandsIn = ({ language, code }: Block): string =>
  language === 'sh' ? code.replace(/^(npm |\.ci\/run).*/gm, '').trim() : '';

function scriptFor(block: Block): string {
  if (/--chain\b|https?:\/\//.test(block.code) && (block.title || commandsIn(block))) {
    throw new Error(`This block could reach a node other than the practice chain:\n${block.code}`);
  }
  return block.title ? `printf %s ${shellQuote(block.code)} > ${shellQuote(block.title)}` : commandsIn(block);
}

/** What stays on the screen: a carriage return inside a line means that the line was written over. */
function visibleText(output: string): string {
  const lines = output.split(/\r*\n/).map((line) => line.replace(/^.*\r/s, '').trimEnd());
  return `${lines.join('\n').replace(/^\n+/, '').trimEnd()}\n`;
}

export async function followGuide(page: string, { shellSetup }: PracticeChain): Promise<BlockResult[]> {
  const blocks = blocksOf(page);
  const script = [
    `stty cols ${COLUMNS}`,
    shellSetup,
    `set -uo pipefail; trap 'echo "${FAILED}"' ERR`,
    ...blocks.flatMap((block) => [scriptFor(block), `echo '${NEXT_BLOCK}'`]),
  ].join('\n');
  const { screen } = await onTerminal(['bash', '-c', script], { NO_COLOR: '1' }, agree, TIMEOUT_MS);
  const outputs = screen.split(NEXT_BLOCK);
  if (outputs.length <= blocks.length) throw new Error(`${page} did not run to its end:\n${screen}`);
  return blocks.map((block, i) => {
    const output = outputs[i] ?? '';
    return { ...block, printed: visibleText(output.replaceAll(FAILED, '')), failed: output.includes(FAILED) };
  });
}

/** A block is meant to fail if the page shows an error as its output. */
export const isMeantToFail = ({ shown }: Block): boolean => /^Error\b/m.test(shown?.text ?? '');

/** Replaces what differs from one run to the next, such as times, hashes and keys. It also undoes line wrapping. */
export function comparable(output: string): string {
  return output
    .replace(/\s*\n\s*\| ?/g, '')
    .replace(/\s+/g, '')
    .replace(/(PUB_K1_|EOS)[1-9A-HJ-NP-Za-km-z]{49,50}/g, 'KEY')
    .replace(/\d{4}-\d\d-\d\dT?\d\d:\d\d:\d\d(\.\d{3})?/g, 'TIME')
    .replace(/[0-9a-f]{64,}/g, 'HASH')
    .replace(/\((in[\ddhms]+|[\ddhms]+ago|now)\)/g, '(WHEN)')
    .replace(/block\d+/g, 'blockNUMBER')
    .replace(/127\.0\.0\.1:\d+/g, 'NODE');
}
