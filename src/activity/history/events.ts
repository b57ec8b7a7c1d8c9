// Decodes a past action of the multisig contract, from its bytes or from a history API's JSON.
import { Bytes, Checksum256, Name } from '@wharfkit/antelope';
import type { ABIDecoder } from '@wharfkit/antelope';
import { ContractDecoder, unpackTransaction } from '../../antelope/abi/transaction.js';
import { encodeValue } from '../../antelope/codec/encode.js';
import { Schema } from '../../antelope/codec/schema.js';
import { formatTime } from '../../antelope/time.js';
import { levelIn, nameIn } from '../../chain/answers.js';
import type { PastAction } from './apis/history-api.js';
import { MSIG_ABI } from '../../msig/abi.js';
import type { ProposalId } from '../../msig/actions.js';

/** When and where an action ran. */
export interface ChainPosition {
  /** The time of the block, as an ISO time in UTC. */
  time: string;
  block_num: number;
  transaction_id: string;
}

/** One past action of the multisig contract. */
export interface ProposalEvent extends ChainPosition {
  action: 'propose' | 'approve' | 'unapprove' | 'cancel' | 'exec' | 'invalidate';
  /** A permission (`account@permission`) for `approve` and `unapprove`. Otherwise an account. */
  by: string;
  /** The proposal. Absent for `invalidate`, which affects every proposal. */
  id?: ProposalId;
  /** The proposal's hash, if it was computed from a `propose` or included in an `approve`. */
  hash?: string;
  /** The description in a `propose`, or the reason in an `unapprove`. */
  text?: string;
  /** For `propose`: what the proposed actions ask for, in one line. */
  summary?: string;
}

/** An event with the bytes of its proposed transaction, which are kept only until the summary is made. */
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

/**
 * @param hasDescriptions If false, the contract stores any bytes that follow the transaction, and the hash covers
 * them.
 */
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
    // If the history API has decoded the data of the proposed actions, their bytes cannot be recovered.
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

/** Undefined for an action that changes no proposal. Throws if the data does not fit the action. */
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
