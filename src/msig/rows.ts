// Decodes the contract's rows from their raw bytes, which are the same for cyber.msig and eosio.msig.
// A stranger chooses what a row contains, so these functions must decode anything that a contract can store.
import { ABIDecoder, Bytes, Checksum256, Int64, Name } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';

/** Times are in milliseconds. */
export interface ProposalRow {
  name: string;
  packed: Bytes;
  expiration: number;
  storedExecTime: number | undefined;
  description: string;
}

export interface ApprovalsRow {
  name: string;
  requested: Level[];
  /** The requested permissions that have declined or withdrawn. The row does not tell the two apart. */
  declined: Level[];
  /** When each permission in `declined` last declined or withdrew. */
  declinedAt?: number[];
  provided: { level: Level; time: number }[];
  /** True for a row in the 2018 format (the `approvals` table), whose approvals have no time. */
  isOld?: boolean;
}

const readName = (row: ABIDecoder): string => String(Name.fromABI(row));
const readLevel = (row: ABIDecoder): Level => `${readName(row)}@${readName(row)}`;
const readTime = (row: ABIDecoder): number => Number(BigInt(String(Int64.fromABI(row))) / 1000n);
const readBytes = (row: ABIDecoder): Uint8Array => row.readArray(row.readVaruint32());

function readList<T>(row: ABIDecoder, readItem: (row: ABIDecoder) => T): T[] {
  const items = [];
  for (let left = row.readVaruint32(); left > 0; left--) items.push(readItem(row));
  return items;
}

export function decodeProposal({ array }: Bytes): ProposalRow {
  const row = new ABIDecoder(array);
  const [name, packed] = [readName(row), readBytes(row)];
  const storedExecTime = row.canRead() && row.readByte() ? readTime(row) : undefined;
  const description = row.canRead()
    ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(readBytes(row))
    : '';
  const seconds = packed.subarray(0, 4).reduceRight((value, byte) => value * 256 + byte, 0);
  return { name, packed: Bytes.from(packed), expiration: seconds * 1000, storedExecTime, description };
}

export function decodeApprovals({ array }: Bytes): ApprovalsRow {
  const row = new ABIDecoder(array.subarray(1));
  const readApproval = () => ({ level: readLevel(row), time: readTime(row) });
  const [name, requested, provided] = [
    readName(row),
    readList(row, readApproval),
    readList(row, readApproval),
  ];
  const levels = (list: typeof requested) => list.map(({ level }) => level);
  const declined = requested.filter(({ time }) => time > 0);
  return {
    name,
    requested: levels(requested),
    declined: levels(declined),
    declinedAt: declined.map(({ time }) => time),
    provided,
  };
}

export function decodeOldApprovals({ array }: Bytes): ApprovalsRow {
  const row = new ABIDecoder(array);
  const [name, requested, provided] = [readName(row), readList(row, readLevel), readList(row, readLevel)];
  // eosio.msig counts these approvals unless the account has ever invalidated. The earliest time has the same effect.
  return {
    name,
    requested,
    declined: [],
    provided: provided.map((level) => ({ level, time: 1 })),
    isOld: true,
  };
}

export function decodeInvalidation({ array }: Bytes): { name: string; time: number } {
  const row = new ABIDecoder(array);
  return { name: readName(row), time: readTime(row) };
}

export function hashOf({ packed }: ProposalRow): string {
  return String(Checksum256.hash(packed));
}
