// Finds the rate that a server allows, from which requests it takes and which it turns away.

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
// Each request that is taken shortens the gap, so that a rate which was set too low does not stay so.
const SPEED_UP = 0.96;

export class Pace {
  /** When each recent request that was taken had been sent. */
  private taken: number[] = [];
  private lastTaken = -Infinity;
  private gap = 0;
  private next = 0;
  /** How many requests may follow the next one without a gap. */
  private burst = 0;
  private slowedAt = -Infinity;
  private queue: Promise<number> = Promise.resolve(0);

  constructor(private readonly clock: Clock = { now: Date.now, sleep }) {}

  /** The server has taken a request lately, so one that it turns away is worth sending again. */
  get isServing(): boolean {
    return this.clock.now() - this.lastTaken < PATIENCE_MS;
  }

  /** Waits for a request's turn, and gives the time at which it is sent. Nothing waits until one is turned away. */
  turn(): Promise<number> {
    const { clock } = this;
    return (this.queue = this.queue.then(async () => {
      while (clock.now() < this.next) await clock.sleep(this.next - clock.now());
      this.next = clock.now() + (this.burst-- > 0 ? 0 : this.gap);
      return clock.now();
    }));
  }

  noteTaken(sentAt: number): void {
    this.lastTaken = this.clock.now();
    this.taken.push(sentAt);
    while ((this.taken[0] as number) < sentAt - MEASURED_MS) this.taken.shift();
    this.gap *= SPEED_UP;
  }

  /** @param asked The pause that the server asks for, if it does. */
  noteTurnedAway(sentAt: number, asked = 0): void {
    // The requests that were under way together tell one piece of news.
    if (sentAt <= this.slowedAt) return;
    const now = (this.slowedAt = this.clock.now());
    const span = Math.max(SHORTEST_SPAN_MS, sentAt - (this.taken[0] ?? sentAt));
    this.gap = Math.min(span / Math.max(1, this.taken.length), LONGEST_PAUSE_MS);
    // A pause that the server has named refills its allowance, which is then best used at once.
    this.burst = this.taken.filter((time) => time > sentAt - asked).length;
    const pause = Math.min(Math.max(asked, SHORTEST_PAUSE_MS, this.gap / 4), LONGEST_PAUSE_MS);
    this.next = (asked > 0 ? now : sentAt) + pause;
  }
}
