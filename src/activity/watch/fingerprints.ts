// Has the probe take a fingerprint of every proposal that concerns one account, and tells whose have changed.
import { isExpired } from '../../antelope/time.js';
import type { Store } from '../../msig/store.js';
import { ProbeScan } from '../../simulate/scan.js';
import { tryPage, unexpiredAt } from '../search.js';

export interface Page {
  /** The proposers that were read. */
  covered: string[];
  changed: string[];
  /** Remembers what was read. Until this is called, the next pass finds the same changes again. */
  accept(): void;
}

export class Fingerprints {
  private readonly known = new Map<string, string>();
  private scan: ProbeScan | undefined;
  private isFirstPass = true;

  constructor(private readonly account: string) {}

  get isBetweenPasses(): boolean {
    return this.scan === undefined;
  }

  /**
   * Makes one dry run. Undefined if the node did not run it.
   * @param proposers They are used when a new pass begins.
   */
  async nextPage(store: Store, proposers: readonly string[]): Promise<Page | undefined> {
    const { now } = await store.view.info();
    const { isFirstPass } = this;
    // Expired proposals can be many and large. They are read once, so that the watch can tell when they are cancelled.
    const filter = { accounts: [this.account], earliest: isFirstPass ? 0 : unexpiredAt(now) };
    if (!this.scan) this.forgetAllBut(new Set(proposers));
    const scan = (this.scan ??= new ProbeScan(store.contract, proposers, filter, 0));
    const page = await tryPage(scan, store);
    if (!page) return undefined;
    if (scan.unread.length === 0) [this.scan, this.isFirstPass] = [undefined, false];

    const changes = new Map<string, string>();
    for (const [proposer, found] of page) {
      const fingerprint = JSON.stringify(found.filter(({ expiration }) => !isExpired(expiration, now)));
      const isNews = (isFirstPass && found.length > 0) || fingerprint !== (this.known.get(proposer) ?? '[]');
      if (isNews) changes.set(proposer, fingerprint);
    }
    return {
      covered: [...page.keys()],
      changed: [...changes.keys()],
      accept: () => changes.forEach((fingerprint, proposer) => this.known.set(proposer, fingerprint)),
    };
  }

  /** Forgets the proposers who have no proposals left, so that memory does not grow with time. */
  private forgetAllBut(present: ReadonlySet<string>): void {
    for (const proposer of this.known.keys()) if (!present.has(proposer)) this.known.delete(proposer);
  }
}
