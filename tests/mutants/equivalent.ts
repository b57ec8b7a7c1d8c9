/** The mutants that no test can kill, each with the reason why it behaves as the contract does. */
export const EQUIVALENT = {
  'wire/check.ts: shift i < message.length':
    'It writes one byte past the text, into unused memory, and the host then aborts with the same text.',
  'wire/writer.ts: drop assert(size <= u32(this.target.end - start));':
    'Every caller sizes its target for what it writes, so no input reaches this. It guards later changes.',
};
