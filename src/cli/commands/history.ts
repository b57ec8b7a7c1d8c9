import type { Command } from 'commander';
import { historyCsv } from '../../index.js';
import type { TimelineEntry, Timeline } from '../../index.js';
import { badInput, count, line, SUMMARIES_ARE_NOT_EFFECTS, quote } from '../../internal.js';
import type { Line } from '../../internal.js';
import { contextOf } from '../context.js';
import { descriptionWords } from '../summaries.js';
import { print } from '../terminal.js';

const TONES = { executed: 'good', cancelled: 'warning', open: undefined, unknown: 'warning' } as const;
const HISTORY_APIS = { hyperion: 'Hyperion', trace: "the node's trace API" };
const UNKNOWN_OUTCOME = 'ended, but the history API does not show whether it was executed or cancelled';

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
  const eventLine = (verb: string, { by, time, transaction_id }: TimelineEntry) =>
    line(`${time}  ${verb} by ${by}, in transaction ${transaction_id}`, 1);
  const word = outcome === 'executed' && defers ? 'scheduled' : outcome;
  return [
    line(
      `${proposal_name} by ${proposer}: ${word === 'unknown' ? UNKNOWN_OUTCOME : word}`,
      0,
      TONES[outcome] ?? 'heading',
    ),
    line(summary ?? "The history API does not show this proposal's actions.", 1),
    ...(description ? [line(descriptionWords(proposer, description), 1)] : []),
    line(hash ? `Hash ${hash}` : "The history API does not show this proposal's hash.", 1),
    proposed
      ? eventLine('proposed', proposed)
      : line(
          'The proposal was made before the period that was searched, so earlier approvals are not shown.',
          1,
        ),
    ...approved.map((each) => eventLine('approved', each)),
    ...declined.flatMap((each) => [
      eventLine(each.reason === null ? 'approval withdrawn' : 'declined', each),
      ...(each.reason ? [line(quote(each.reason), 2)] : []),
    ]),
    ...(ended ? [eventLine(word, ended)] : []),
    line(''),
  ];
}

export async function history(command: Command, proposer?: string, proposal_name?: string): Promise<void> {
  const { client, options, report } = contextOf<{ since?: string; csv?: boolean }>(command);
  if (options.csv && options.json) throw badInput('usage', 'Give either --csv or --json, but not both.');
  const { source, since, until, defers, notes, proposals } = await client.history({
    proposer,
    proposal_name,
    since: options.since,
  });
  const coverage = [
    since === null
      ? 'The history API has no data for that period.'
      : `Searched ${HISTORY_APIS[source]} from ${since}${until === null ? '' : ` to ${until}`}, and found ${count(proposals.length, 'proposal')}.`,
    ...notes,
    ...(proposals.length > 0 ? [SUMMARIES_ARE_NOT_EFFECTS] : []),
    ...(defers
      ? [
          `On ${client.contract}, exec only schedules a proposal's actions. This history does not show whether they ran afterwards.`,
        ]
      : []),
  ].map((text) => line(text));
  if (options.csv) process.stdout.write(await historyCsv(proposals));
  else {
    const searched = { source, since, until };
    report(
      proposals.map((each) => ({ ...each, scheduled: defers && each.outcome === 'executed', searched })),
      [...proposals.flatMap((each) => timelineLines(each, defers)), ...coverage],
    );
  }
  if (options.csv || options.json) print(coverage, process.stderr);
}
