// Uses the probe to fingerprint every proposal that involves one account, and reports the proposers whose proposals
// changed.
import { isExpired } from '../../antelope/time.js';
import type { Store } from '../../msig/store.js';
import { ProbeScan, USUAL_WORK } from '../../simulate/scan.js';
import type { Scanned } from '../../simulate/scan.js';
import { earliestOpenExpiration } from '../search.js';

export interface FingerprintPage {
  /** The proposers that were read. */
  covered: string[];
  /** The proposers whose fingerprints differ from the last accepted ones. */
  changed: string[];
  /**
   * Saves the fingerprint of each proposer whose proposals the watch now knows. The next pass reports the others
   * again.
   */
  accept(isKnown: (proposer: string, proposal: Scanned) => boolean): void;
}

export class Fingerprints {
  private readonly known = new Map<string, string>();
  private scan: ProbeScan | undefined;
  private isFirstPass = true;
  private hasFailed = false;

  constructor(private readonly account: string) {}

  get isBetweenPasses(): boolean {
    return this.scan === undefined;
  }

  /**
   * Makes one dry run. Undefined if the node did not run it.
   * @param proposers The proposers to read. This is used only when a new pass begins.
   */
  async nextPage(store: Store, proposers: readonly string[]): Promise<FingerprintPage | undefined> {
    const { now } = await store.view.info();
    const { isFirstPass } = this;
    // Expired proposals can be many and large. They are read once, so that the watch can tell when they are cancelled.
    const filter = { accounts: [this.account], earliest: isFirstPass ? 0 : earliestOpenExpiration(now) };
    if (!this.scan) this.forgetAllBut(new Set(proposers));
    const scan = (this.scan ??= new ProbeScan(store.contract, proposers, filter, 0));
    // These dry runs are rare, so each does more work than usual. After a failure it does less, in case that was the
    // cause.
    const page = await scan.nextPage(store.view, USUAL_WORK * (this.hasFailed ? 0.5 : 2));
    this.hasFailed = !page;
    if (!page) return undefined;
    if (scan.unread.length === 0) [this.scan, this.isFirstPass] = [undefined, false];

    const changes = [...page].flatMap(([proposer, found]) => {
      const open = found.filter(({ expiration }) => !isExpired(expiration, now));
      const fingerprint = JSON.stringify(open);
      const hasChanged =
        (isFirstPass && found.length > 0) || fingerprint !== (this.known.get(proposer) ?? '[]');
      return hasChanged ? { proposer, open, fingerprint } : [];
    });
    return {
      covered: [...page.keys()],
      changed: changes.map(({ proposer }) => proposer),
      accept: (isKnown) => {
        for (const { proposer, open, fingerprint } of changes) {
          // A watch does not follow proposals in the 2018 format, which have no row in `approvals2`.
          if (open.every((each) => !each.approvals || isKnown(proposer, each))) {
            this.known.set(proposer, fingerprint);
          }
        }
      },
    };
  }

  /** Forgets the proposers who have no proposals left, so that memory does not grow with time. */
  private forgetAllBut(present: ReadonlySet<string>): void {
    for (const proposer of this.known.keys()) if (!present.has(proposer)) this.known.delete(proposer);
  }
}
