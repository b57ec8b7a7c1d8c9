#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { LostWriteError, MsigError } from '../index.js';
import type { InputError } from '../index.js';
import { badInput, DEFAULT_CONTRACT, DEFAULT_TIMEOUT_MS, DEFAULT_URL, line } from '../internal.js';
import { approve } from './commands/approve.js';
import { demo } from './commands/demo.js';
import { deploy } from './commands/deploy.js';
import { inbox } from './commands/inbox.js';
import { list } from './commands/list.js';
import { cancel, exec, invalidate, unapprove } from './commands/plain-actions.js';
import { propose } from './commands/propose.js';
import { review } from './commands/review.js';
import { sweep } from './commands/sweep.js';
import { verify } from './commands/verify.js';
import { print, printJson, withoutKeys } from './terminal.js';

const EXIT_STATUS = { refused: 1, input: 2, node: 3, internal: 70 };
const COMMANDS = [
  propose,
  review,
  approve,
  unapprove,
  cancel,
  exec,
  invalidate,
  list,
  inbox,
  sweep,
  deploy,
  verify,
  demo,
];

function parseTimeout(text: string): number {
  const seconds = Number(text.replace(/s$/, ''));
  if (!(seconds >= 0.001 && seconds <= 3600)) throw new InvalidArgumentError('It takes seconds, up to 3600.');
  return Math.round(seconds * 1000);
}

function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('cyber-msig')
    .description('Propose, review, approve and execute multisig transactions on an Antelope chain.')
    .version(version)
    .addOption(new Option('--url <url>', 'the node').env('CYBER_MSIG_URL').default(DEFAULT_URL))
    .option('--contract <account>', "the multisig contract's account", DEFAULT_CONTRACT)
    .option('--json', 'print one JSON value')
    .addOption(
      new Option('--timeout <seconds>', 'for each request')
        .argParser(parseTimeout)
        .default(DEFAULT_TIMEOUT_MS, String(DEFAULT_TIMEOUT_MS / 1000)),
    )
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .addHelpText(
      'afterAll',
      '\nA level is actor or actor@permission. Keys come from CYBER_MSIG_KEY, --key-file or --wallet-url.\n' +
        'Exit status: 0 done, 1 refused, 2 bad input, 3 no usable answer from the node.',
    )
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}

function usageError({ code, message }: CommanderError): InputError {
  const [first = '', ...hints] =
    code === 'commander.help' ? ['name a command'] : message.replace(/^error: /, '').split('\n');
  return badInput('usage', first, [...hints, 'Add --help for the usage and an example.']);
}

function reportError(error: unknown, asJson: boolean): void {
  const known = error instanceof MsigError ? error : undefined;
  const kind = known?.kind ?? 'internal';
  const message = withoutKeys(error instanceof Error ? error.message : String(error));
  const advice = known?.advice.map(withoutKeys) ?? ['This is a fault in cyber-msig. Please report it.'];
  print([line(`Error: ${message}`, 0, 'bad'), ...advice.map((text) => line(text, 1))], process.stderr);
  const transaction_id = error instanceof LostWriteError ? error.transactionId : undefined;
  if (asJson)
    printJson({ error: { kind, code: known?.code ?? 'internal', message, advice, transaction_id } });
  process.exitCode = EXIT_STATUS[kind];
}

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE')
    reportError(badInput('io_error', `Cannot write the output: ${error.code}.`), false);
});

const program = createProgram();
try {
  await program.parseAsync();
} catch (error) {
  const asJson = Boolean(program.opts().json) || process.argv.includes('--json');
  if (!(error instanceof CommanderError)) reportError(error, asJson);
  else if (error.exitCode !== 0) reportError(usageError(error), asJson);
}
