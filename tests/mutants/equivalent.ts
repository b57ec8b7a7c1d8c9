/** The mutants that no test can kill, each with the reason why it behaves the same as the original. */
export const EQUIVALENT = {
  'findings/unexplained.ts: shift gap < 0n': 'A balance with no gap has no finding.',
  'tables/approvals.ts: drop output.varuint(0);':
    'The length of an empty list is a zero byte, and the row is built in zeroed memory.',
  'tables/proposals.ts: shift time == stored':
    'Times are whole milliseconds, so two never differ by a microsecond. The mutant only rewrites a row with the same bytes.',
  'wire/check.ts: shift i < message.length':
    'It writes one byte past the text, into unused memory, and the host then aborts with the same text.',
  'wire/writer.ts: drop assert(size <= u32(this.target.end - start));':
    'Every caller allocates enough room, so no input triggers this assertion. It guards against later changes.',
};
