// Has the probe search a multisig's proposals in many scopes at once. docs/design/simulation.md gives the format.
import { Bytes, Name, UInt64 } from '@wharfkit/antelope';
import { numberOf } from '../antelope/names.js';
import { NodeError, RefusedError } from '../antelope/errors.js';
import { OverBudget } from '../chain/budget.js';
import type { ChainView } from '../chain/view.js';
import { dryRunWithAnyPayer } from './dry-run.js';
import { AnswerReader, probeCallActions, chooseHost, END, listOf } from './probe.js';

/** A proposal is reported if it meets every condition that is given. */
export interface ScanFilter {
  /** The range of expirations, in milliseconds. Both ends are included. */
  earliest?: number;
  latest?: number;
  /** One of these accounts has proposed it, has approved it, or is requested. */
  accounts?: readonly string[];
  /** If true, an account that is only requested does not match. */
  approvedOnly?: boolean;
  /** The transaction's bytes contain this name. It may be there for any reason, so the caller must check. */
  mentioned?: string;
}

/** A row that was too large to send has only a fingerprint, which changes whenever the row does. */
export type ScannedRow = { bytes: Bytes } | { bytes?: undefined; fingerprint: string };

export interface Scanned {
  name: string;
  expiration: number;
  proposal: ScannedRow;
  /** Undefined if `approvals2` has no row, as for a proposal of 2018. */
  approvals: ScannedRow | undefined;
}

// Each scope adds 8 bytes to the dry run, for which its payer needs NET.
const SCOPES_PER_REQUEST = 2500;
const FINGERPRINT_SIZE = 16;
const LAST_SECOND = 2 ** 32 - 1;
const KNOWN_HOSTS = 2;
const SPARE_HOSTS = 6;

/** How much one dry run may do, in units of about a microsecond. */
export const USUAL_WORK = 12_000;

interface Page {
  found: { index: number; scanned: Scanned }[];
  /** Where the probe stopped. */
  next: { index: number; key: bigint };
}

function pageIn(answer: AnswerReader, largestRow: number): Page {
  const row = (): ScannedRow | undefined => {
    const size = answer.uint32();
    if (size > largestRow) return { fingerprint: Bytes.from(answer.bytes(FINGERPRINT_SIZE)).hexString };
    return size === 0 ? undefined : { bytes: Bytes.from(answer.bytes(size)) };
  };
  const found: Page['found'] = [];
  for (let index = answer.uint32(); index !== END; index = answer.uint32()) {
    const name = String(Name.from(UInt64.from(String(answer.uint64()))));
    const [expiration, proposal, approvals] = [answer.uint32() * 1000, row(), row()];
    if (!proposal) throw new RangeError('a proposal has no row');
    found.push({ index, scanned: { name, expiration, proposal, approvals } });
  }
  return { found, next: { index: answer.uint32(), key: answer.uint64() } };
}

/** One pass over some proposers, a page at a time. */
export class ProbeScan {
  /** How many of the proposers have been read to their end. */
  private done = 0;
  private key = 0n;
  /** The proposals found so far for the proposer at which the last page stopped. */
  private unfinished: Scanned[] = [];
  /** The accounts to try the probe on. */
  private readonly hosts: string[];

  /** @param largestRow In bytes. A larger row is given as its fingerprint. */
  constructor(
    private readonly contract: string,
    private readonly proposers: readonly string[],
    private readonly filter: ScanFilter,
    private readonly largestRow: number,
  ) {
    const { accounts = [], mentioned } = filter;
    const known = (mentioned ? [mentioned] : accounts).slice(0, KNOWN_HOSTS);
    // The other hosts are drawn at random, because a stranger could fill fixed positions with accounts that have code.
    const draw = () => proposers[Math.floor(Math.random() * proposers.length)] ?? [];
    this.hosts = [
      ...known,
      ...(proposers.length > SPARE_HOSTS ? Array.from({ length: SPARE_HOSTS }, draw).flat() : proposers),
    ];
  }

  get unread(): string[] {
    return this.proposers.slice(this.done);
  }

  /**
   * Makes one dry run, and gives the proposers that it has finished, each with all of its matching proposals.
   * Undefined if the probe did not run. The same page can then be tried again, and reading the tables may still work.
   */
  async nextPage(view: ChainView, work = USUAL_WORK): Promise<Map<string, Scanned[]> | undefined> {
    const scopes = this.unread.slice(0, SCOPES_PER_REQUEST);
    const page = await this.run(view, scopes, work).catch((error: unknown) => {
      const isNodes = error instanceof RefusedError || error instanceof NodeError;
      if (!isNodes || error instanceof OverBudget) throw error;
      return undefined;
    });
    if (!page) return undefined;
    const { found, next } = page;
    const lists = scopes.map((_, i): Scanned[] => (i === 0 ? this.unfinished : []));
    for (const { index, scanned } of found) lists[index]?.push(scanned);
    this.done += next.index;
    this.key = next.key;
    this.unfinished = lists[next.index] ?? [];
    return new Map(scopes.slice(0, next.index).map((scope, i) => [scope, lists[i] as Scanned[]]));
  }

  private async run(view: ChainView, scopes: string[], work: number): Promise<Page | undefined> {
    const { earliest = 0, latest = Infinity, accounts = [], approvedOnly, mentioned } = this.filter;
    const host = await chooseHost(view, this.hosts);
    if (!host) return undefined;
    const request = [
      numberOf(this.contract),
      this.key,
      BigInt(work),
      BigInt(Math.ceil(earliest / 1000)),
      BigInt(Math.min(Math.floor(latest / 1000), LAST_SECOND)),
      BigInt(this.largestRow),
      numberOf(mentioned ?? ''),
      BigInt(approvedOnly ?? false),
      ...listOf(accounts),
      ...listOf(scopes),
    ];
    const { actions } = await dryRunWithAnyPayer(view, probeCallActions(host, 'scan', request), {
      payers: [host],
    });
    try {
      const page = pageIn(new AnswerReader(actions, 'scan'), this.largestRow);
      const { index, key } = page.next;
      return index <= scopes.length && (index > 0 || key > this.key) ? page : undefined;
    } catch {
      // The node has left the answer out of its trace, or cut it short.
      return undefined;
    }
  }
}
