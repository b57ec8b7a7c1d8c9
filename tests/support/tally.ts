/** Counts how often each outcome is reached, to reveal a generator whose inputs are all rejected early. */
export class Tally {
  readonly counts: Record<string, number> = {};
  total = 0;

  /** Starts from the sum of the given counts. */
  constructor(...parts: Record<string, number>[]) {
    for (const [outcome, times] of parts.flatMap(Object.entries)) this.add(outcome, times);
  }

  add(outcome: string, times = 1): void {
    this.counts[outcome] = (this.counts[outcome] ?? 0) + times;
    this.total += times;
  }

  toString(): string {
    const rows = [
      ...Object.entries(this.counts).sort(([a], [b]) => a.localeCompare(b)),
      ['in all', this.total] as const,
    ];
    return rows
      .map(([outcome, times]) => `${times.toLocaleString('en').padStart(14)}  ${outcome}`)
      .join('\n');
  }
}
