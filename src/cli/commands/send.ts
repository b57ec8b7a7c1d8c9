import type { Command } from 'commander';
import { badInput, examinationLines, line, refused, REVIEW_COLUMNS } from '../../internal.js';
import { contextOf } from '../context.js';
import { readActionFiles } from '../files.js';
import { canAsk, confirm, print } from '../terminal.js';
import { deliver, isSignedElsewhere, scheduledWords, prepareSender } from '../deliver.js';
import type { DeliveryOptions } from '../deliver.js';

export async function send(command: Command, file: string, more: string[]): Promise<void> {
  const context = contextOf<DeliveryOptions & { yes?: boolean; full?: boolean }>(command);
  const { client, options } = context;
  const { signable, notes, ...review } = await client.prepareSend(await readActionFiles([file, ...more]));
  print(
    [...examinationLines(review, options.full), ...notes.map((note) => line(note))],
    process.stderr,
    REVIEW_COLUMNS,
  );

  if (!options.yes && !options.dryRun && !isSignedElsewhere(options)) {
    await prepareSender(context);
    if (canAsk()) {
      if (!(await confirm('Send this transaction?', review.findings, 'send'))) {
        throw refused('answered_no', 'You did not confirm the transaction, so nothing was sent.');
      }
    } else if (review.effects.access?.some(({ locked }) => locked && !locked.repair)) {
      throw badInput(
        'usage',
        'This transaction would lock an account permanently, and there is no terminal to ask for confirmation.',
        ['Nothing was sent. If you mean to lock the account, add --yes.'],
      );
    } else if (review.findings.some(({ code }) => code === 'already_signed')) {
      throw badInput(
        'usage',
        'The transaction in the file is already signed and may have run, and there is no terminal to ask for confirmation.',
        [
          'Nothing was sent. Check whether the signed transaction has run or can still run.',
          'To send its actions as a new transaction anyway, add --yes.',
        ],
      );
    }
  }
  await deliver(context, {
    actions: signable,
    done: 'Sent.',
    scheduled: `Sent. ${scheduledWords('A deferred transaction')}`,
    json: { findings: review.findings, effects: review.effects, notes },
  });
}
