// Estimates a server's rate limit from the requests that it accepts and rejects, and spaces requests to match.

/** In milliseconds. */
export interface Clock {
  now(): number;
  sleep(duration: number): Promise<void>;
}

export function sleep(duration: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, duration));
}

const MEASURED_MS = 3000;
const SHORTEST_SPAN_MS = 100;
const SHORTEST_PAUSE_MS = 40;
const LONGEST_PAUSE_MS = 5000;
const PATIENCE_MS = 10_000;
// Each accepted request shortens the gap, so that the rate recovers if it was estimated too low.
const SPEED_UP = 0.96;

export class Pace {
  /** The times at which the recently accepted requests were sent. */
  private accepted: number[] = [];
  private lastAccepted = -Infinity;
  private gap = 0;
  private next = 0;
  /** How many requests may follow the next one without a gap. */
  private burst = 0;
  private slowedAt = -Infinity;
  private queue: Promise<number> = Promise.resolve(0);

  constructor(private readonly clock: Clock = { now: Date.now, sleep }) {}

  /** The server has recently accepted a request, so a rejected request is worth sending again. */
  get isServing(): boolean {
    return this.clock.now() - this.lastAccepted < PATIENCE_MS;
  }

  /** Waits until the next request may be sent, and returns that time. There is no wait before the first rejection. */
  turn(): Promise<number> {
    const { clock } = this;
    return (this.queue = this.queue.then(async () => {
      while (clock.now() < this.next) await clock.sleep(this.next - clock.now());
      this.next = clock.now() + (this.burst-- > 0 ? 0 : this.gap);
      return clock.now();
    }));
  }

  noteAccepted(sentAt: number): void {
    this.lastAccepted = this.clock.now();
    this.accepted.push(sentAt);
    while ((this.accepted[0] as number) < sentAt - MEASURED_MS) this.accepted.shift();
    this.gap *= SPEED_UP;
  }

  /** @param retryAfter The pause that the server asks for, in milliseconds. */
  noteRejected(sentAt: number, retryAfter = 0): void {
    // Requests that were in flight together slow the rate only once.
    if (sentAt <= this.slowedAt) return;
    const now = (this.slowedAt = this.clock.now());
    const span = Math.max(SHORTEST_SPAN_MS, sentAt - (this.accepted[0] ?? sentAt));
    this.gap = Math.min(span / Math.max(1, this.accepted.length), LONGEST_PAUSE_MS);
    // After the pause that the server asked for, its allowance is full again, so a burst is fastest.
    this.burst = this.accepted.filter((time) => time > sentAt - retryAfter).length;
    const pause = Math.min(Math.max(retryAfter, SHORTEST_PAUSE_MS, this.gap / 4), LONGEST_PAUSE_MS);
    this.next = (retryAfter > 0 ? now : sentAt) + pause;
  }
}
