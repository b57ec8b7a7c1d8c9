#!/usr/bin/env node
import { CommanderError } from 'commander';
import { LostWriteError, MsigError } from '../index.js';
import type { InputError } from '../index.js';
import { badInput, line } from '../internal.js';
import { createProgram } from './program.js';
import { adviceLines, print, printJson, withoutKeys } from './terminal.js';

const EXIT_STATUS = { refused: 1, input: 2, node: 3, internal: 70 };

function usageError({ code, message }: CommanderError): InputError {
  const [first = '', ...hints] =
    code === 'commander.help' ? ['No command was given.'] : message.replace(/^error: /, '').split('\n');
  return badInput('usage', first, [...hints, 'Add --help to see the usage and an example.']);
}

function reportError(error: unknown, asJson: boolean): void {
  const known = error instanceof MsigError ? error : undefined;
  const kind = known?.kind ?? 'internal';
  const message = withoutKeys(error instanceof Error ? error.message : String(error));
  const advice = known?.advice.map(withoutKeys) ?? ['This is a bug in cyber-msig. Please report it.'];
  print([line(`Error: ${message}`, 0, 'bad'), ...adviceLines(advice)], process.stderr);
  const transaction_id = error instanceof LostWriteError ? error.transactionId : undefined;
  if (asJson) {
    printJson({ error: { kind, code: known?.code ?? 'internal', message, advice, transaction_id } });
  }
  process.exitCode = EXIT_STATUS[kind];
}

// EPIPE is not an error. It means that a reader such as `head` has closed the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') {
    reportError(badInput('io_error', `Cannot write the output: ${error.code}.`), false);
  }
});

const program = createProgram();
try {
  await program.parseAsync();
} catch (error) {
  const asJson = Boolean(program.opts().json) || process.argv.includes('--json');
  if (!(error instanceof CommanderError)) reportError(error, asJson);
  else if (error.exitCode !== 0) reportError(usageError(error), asJson);
}
