/** The mutants that no test can kill, each with the reason why it behaves as the source does. */
export const EQUIVALENT = {
  'findings/unexplained.ts: shift gap < 0n': 'A balance with no gap has no finding.',
  'tables/approvals.ts: drop output.varuint(0);':
    'The length of an empty list is a zero byte, and the row is built in zeroed memory.',
  'tables/proposals.ts: shift time == stored':
    'Times are whole milliseconds, so none is a microsecond off. It only rewrites a row with the same bytes.',
  'wire/check.ts: shift i < message.length':
    'It writes one byte past the text, into unused memory, and the host then aborts with the same text.',
  'wire/writer.ts: drop assert(size <= u32(this.target.end - start));':
    'Every caller sizes its target for what it writes, so no input reaches this. It guards later changes.',
};
