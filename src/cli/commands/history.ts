import type { Command } from 'commander';
import { historyCsv } from '../../index.js';
import type { Deed, Timeline } from '../../index.js';
import { badInput, count, line, PAST_SUMMARIES, quote } from '../../internal.js';
import type { Line } from '../../internal.js';
import { contextOf } from '../context.js';
import { descriptionWords } from '../summaries.js';
import { print } from '../terminal.js';

const TONES = { executed: 'good', cancelled: 'warning', open: undefined, unknown: 'warning' } as const;
const SOURCES = { hyperion: 'Hyperion', trace: "the node's traces" };

function timelineLines(
  {
    proposer,
    proposal_name,
    outcome,
    hash,
    summary,
    description,
    proposed,
    approved,
    declined,
    ended,
  }: Timeline,
  defers: boolean,
): Line[] {
  const deed = (verb: string, { by, time, transaction_id }: Deed) =>
    line(`${time}  ${verb} by ${by}, in ${transaction_id}`, 1);
  const word = outcome === 'executed' && defers ? 'scheduled' : outcome;
  return [
    line(
      `${proposal_name} by ${proposer}: ${word === 'unknown' ? 'gone, and the source does not show how' : word}`,
      0,
      TONES[outcome] ?? 'heading',
    ),
    line(summary ?? 'The history does not show its actions.', 1),
    ...(description ? [line(descriptionWords(proposer, description), 1)] : []),
    line(`hash ${hash ?? 'not seen'}`, 1),
    proposed
      ? deed('proposed', proposed)
      : line('It was proposed before the search began, so earlier approvals are missing.', 1),
    ...approved.map((each) => deed('approved', each)),
    ...declined.flatMap((each) => [
      deed(each.reason === null ? 'withdrawn' : 'declined', each),
      ...(each.reason ? [line(quote(each.reason), 2)] : []),
    ]),
    ...(ended ? [deed(word, ended)] : []),
    line(''),
  ];
}

export async function history(command: Command, proposer?: string, proposal_name?: string): Promise<void> {
  const { client, options, report } = contextOf<{ since?: string; csv?: boolean }>(command);
  if (options.csv && options.json) throw badInput('usage', 'Give either --csv or --json.');
  const { source, since, until, defers, notes, proposals } = await client.history({
    proposer,
    proposal_name,
    since: options.since,
  });
  const extent = [
    since === null
      ? 'The source has nothing of that time.'
      : `Searched ${SOURCES[source]} from ${since}${until === null ? '' : ` to ${until}`}, and found ${count(proposals.length, 'proposal')}.`,
    ...notes,
    ...(proposals.length > 0 ? [PAST_SUMMARIES] : []),
    ...(defers
      ? [`The exec of ${client.contract} only schedules, so this does not show whether the actions then ran.`]
      : []),
  ].map((text) => line(text));
  if (options.csv) process.stdout.write(await historyCsv(proposals));
  else {
    const searched = { source, since, until };
    report(
      proposals.map((each) => ({ ...each, scheduled: defers && each.outcome === 'executed', searched })),
      [...proposals.flatMap((each) => timelineLines(each, defers)), ...extent],
    );
  }
  if (options.csv || options.json) print(extent, process.stderr);
}
