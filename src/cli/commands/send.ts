import type { Command } from 'commander';
import { badInput, examinationLines, line, refused, REVIEW_COLUMNS } from '../../internal.js';
import { contextOf } from '../context.js';
import { readActionFiles } from '../files.js';
import { canAsk, confirm, print } from '../terminal.js';
import { deliver, isHandedOver, scheduledWords, sender } from '../write.js';
import type { WriteOptions } from '../write.js';

export async function send(command: Command, file: string, more: string[]): Promise<void> {
  const context = contextOf<WriteOptions & { yes?: boolean; full?: boolean }>(command);
  const { client, options } = context;
  const { signable, notes, ...review } = await client.prepareSend(await readActionFiles([file, ...more]));
  print(
    [...examinationLines(review, options.full), ...notes.map((note) => line(note))],
    process.stderr,
    REVIEW_COLUMNS,
  );

  if (!options.yes && !options.dryRun && !isHandedOver(options)) {
    await sender(context);
    if (canAsk()) {
      if (!(await confirm('Send this?', review.findings, 'send'))) {
        throw refused('answered_no', 'Nothing was sent.');
      }
    } else if (review.effects.access?.some(({ locked }) => locked && !locked.repair)) {
      throw badInput('usage', 'This locks an account for good, and there is no terminal to ask on.', [
        'If that is meant, add --yes.',
      ]);
    } else if (review.findings.some(({ code }) => code === 'already_signed')) {
      throw badInput(
        'usage',
        'The file was already signed and may have run, and there is no terminal to ask on.',
        ['Nothing was sent. If its actions should run as a new transaction, add --yes.'],
      );
    }
  }
  await deliver(context, {
    actions: signable,
    done: 'Sent.',
    scheduled: scheduledWords('Its transaction'),
    json: { findings: review.findings, effects: review.effects, notes },
  });
}
