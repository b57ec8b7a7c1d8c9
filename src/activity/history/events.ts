// A past action of the contract, from its bytes or from a source's JSON.
import { Bytes, Checksum256, Name } from '@wharfkit/antelope';
import type { ABIDecoder } from '@wharfkit/antelope';
import { ContractDecoder, unpackTransaction } from '../../antelope/abi/transaction.js';
import { encodeValue } from '../../antelope/codec/encode.js';
import { Schema } from '../../antelope/codec/schema.js';
import { formatTime } from '../../antelope/time.js';
import { levelIn, nameIn } from '../../chain/answers.js';
import type { PastAction } from './sources/source.js';
import { MSIG_ABI } from '../../msig/abi.js';
import type { ProposalId } from '../../msig/actions.js';

export interface Moment {
  time: string;
  block_num: number;
  transaction_id: string;
}

export interface ProposalEvent extends Moment {
  action: 'propose' | 'approve' | 'unapprove' | 'cancel' | 'exec' | 'invalidate';
  /** A level for `approve` and `unapprove`, and otherwise an account. */
  by: string;
  /** Absent for `invalidate`, which concerns every proposal. */
  id?: ProposalId;
  hash?: string;
  /** A description or a reason. */
  text?: string;
  /** For `propose`: what its actions say, in one line. */
  summary?: string;
}

/** The bytes of the transaction are kept only until its summary is made. */
export type ReadEvent = ProposalEvent & { packed?: Bytes };

const ACTIONS = ['propose', 'approve', 'unapprove', 'cancel', 'exec', 'invalidate'] as const;

type Fields = Pick<ReadEvent, 'by' | 'id' | 'hash' | 'text' | 'packed'>;

function textAt(data: ABIDecoder): string | undefined {
  try {
    return data.canRead() ? new TextDecoder().decode(data.readArray(data.readVaruint32())) : undefined;
  } catch {
    // eosio.msig ignores whatever follows its last field.
    return undefined;
  }
}

/** @param hasDescriptions Otherwise the contract stores all that follows the transaction, and its hash covers it. */
function fromBytes(action: ProposalEvent['action'], { array }: Bytes, hasDescriptions: boolean): Fields {
  const data = new ContractDecoder(array);
  const name = () => String(Name.fromABI(data));
  if (action === 'invalidate') return { by: name() };
  const id = { proposer: name(), proposal_name: name() };
  if (action === 'cancel' || action === 'exec') return { id, by: name() };
  if (action === 'unapprove') {
    return { id, by: `${name()}@${name()}`, text: hasDescriptions ? textAt(data) : undefined };
  }
  if (action === 'approve') {
    return {
      id,
      by: `${name()}@${name()}`,
      hash: data.canRead(32) ? Bytes.from(data.readArray(32)).hexString : undefined,
    };
  }

  data.readArray(data.readVaruint32() * 16);
  const rest = array.subarray(data.getPosition());
  const trailing = hasDescriptions ? (unpackTransaction(Bytes.from(rest))?.trailing ?? 0) : 0;
  const packed = Bytes.from(data.readArray(rest.length - trailing));
  return { id, by: id.proposer, packed, text: textAt(data) };
}

function packJson(trx: unknown): Bytes | undefined {
  try {
    return Bytes.from(encodeValue(new Schema(MSIG_ABI), 'transaction', trx, ''));
  } catch {
    // A source that has decoded the actions' data has lost their bytes.
    return undefined;
  }
}

function fromJson(action: ProposalEvent['action'], data: Record<string, unknown>): Fields {
  const name = (field: string) => nameIn(data[field] as string);
  const text = (field: string) => (typeof data[field] === 'string' ? data[field] : undefined);
  if (action === 'invalidate') return { by: name('account') };
  const id = { proposer: name('proposer'), proposal_name: name('proposal_name') };
  if (action === 'propose') {
    return { id, by: id.proposer, packed: packJson(data.trx), text: text('description') };
  }
  if (action === 'cancel' || action === 'exec') {
    return { id, by: name(action === 'exec' ? 'executer' : 'canceler') };
  }
  const hash = text('proposal_hash');
  return {
    id,
    by: levelIn(data.level as { actor: string; permission: string }),
    hash: hash && String(Checksum256.from(hash)),
    text: text('reason'),
  };
}

/** Undefined for an action that changes no proposal. Throws if the data is not that of its action. */
export function eventOf(
  { name, data, time, block, transactionId }: PastAction,
  hasDescriptions: boolean,
): ReadEvent | undefined {
  const action = ACTIONS.find((each) => each === name);
  if (!action) return undefined;
  const fields = data instanceof Bytes ? fromBytes(action, data, hasDescriptions) : fromJson(action, data);
  if (fields.packed) fields.hash = String(Checksum256.hash(fields.packed));
  return { action, ...fields, time: formatTime(time), block_num: block, transaction_id: transactionId };
}
