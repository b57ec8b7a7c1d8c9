import { ABIDecoder, Bytes, Name } from '@wharfkit/antelope';
import type { Action, Checksum256Type, Transaction } from '@wharfkit/antelope';
import { ContractDecoder, unpackLeniently } from '../antelope/abi/transaction.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import { abiAction } from '../antelope/builders.js';
import { at, badInput } from '../antelope/errors.js';
import { parseHex, parseLevel, parseName } from '../antelope/names.js';
import { DEFAULT_CONTRACT } from './defaults.js';
import { MSIG_ABI } from './abi.js';

const MAX_DESCRIPTION_SIZE = 4096;
const MAX_REASON_SIZE = 256;

/** Names a proposal. */
export interface ProposalId {
  proposer: string;
  proposal_name: string;
}

export const titleOf = ({ proposer, proposal_name }: ProposalId): string => `${proposal_name} by ${proposer}`;

export function parseProposalId({ proposer, proposal_name }: ProposalId): ProposalId {
  return {
    proposer: at('proposer', () => parseName(proposer)),
    // The contract takes the empty name, so such a proposal must stay within reach of review, cancel and sweep.
    proposal_name: at('proposal name', () => parseName(proposal_name, true)),
  };
}

const ON_A_PROPOSAL = ['propose', 'approve', 'unapprove', 'cancel', 'exec'];

/** The proposal that an action would concern, if its account held a multisig contract. */
export function proposalNamedIn({ name, data }: Action): ProposalId | undefined {
  if (!ON_A_PROPOSAL.includes(String(name)) || data.length < 16) return undefined;
  const decoder = new ABIDecoder(data.array);
  return { proposer: String(Name.fromABI(decoder)), proposal_name: String(Name.fromABI(decoder)) };
}

/** What a `propose` action proposes, with the transaction's size in bytes. Undefined for any other action. */
export function transactionProposedBy({
  name,
  data,
}: Action): { proposer: string; transaction: Transaction; size: number } | undefined {
  if (!name.equals('propose')) return undefined;
  try {
    const decoder = new ContractDecoder(data.array);
    const proposer = String(Name.fromABI(decoder));
    Name.fromABI(decoder);
    decoder.readArray(decoder.readVaruint32() * 16);
    const rest = Bytes.from(data.array.subarray(decoder.getPosition()));
    const unpacked = unpackLeniently(rest, 'contract');
    return unpacked && { proposer, transaction: unpacked.transaction, size: rest.length - unpacked.trailing };
  } catch {
    return undefined;
  }
}

/** The permission in an `approve` or `unapprove`, which follows the proposal's two names. */
export function votingLevel({ data }: Action): string | undefined {
  if (data.length < 32) return undefined;
  const decoder = new ABIDecoder(data.array.subarray(16));
  return `${String(Name.fromABI(decoder))}@${String(Name.fromABI(decoder))}`;
}

/** The hash in an `approve`, which follows four names. Undefined if it has none. */
export function approvedHash({ data }: Action): string | undefined {
  return data.length >= 64 ? Bytes.from(data.array.subarray(32, 64)).hexString : undefined;
}

const built = new WeakSet<Action>();

/** True for an action from `MsigActions`, which never needs any authority but its signer's. */
export const isBuiltHere = (action: Action): boolean => built.has(action);

/**
 * Builds the contract's actions as plain WharfKit actions, for any wallet to sign. It asks no node.
 * A `signer` is `actor` or `actor@permission`.
 */
export class MsigActions {
  readonly contract: string;

  constructor(contract: string = DEFAULT_CONTRACT) {
    this.contract = at('contract', () => parseName(contract));
  }

  /** Leave out the description for a stock eosio.msig, which would store it as part of the transaction. */
  propose(
    signer: string,
    name: string,
    requested: readonly string[],
    trx: Transaction,
    description?: string,
  ): Action {
    if (new TextEncoder().encode(description).length > MAX_DESCRIPTION_SIZE) {
      throw badInput('too_large', 'The description is longer than 4,096 bytes.');
    }
    return this.build('propose', signer, ({ actor }) => ({
      proposer: actor,
      proposal_name: at('proposal name', () => parseName(name)),
      requested: requested.map((level) => splitLevel(parseLevel(level))),
      trx,
      description: description || undefined,
    }));
  }

  /** The hash is not optional here: without it, the approval would go to whatever bears the name by then. */
  approve(id: ProposalId, signer: string, hash: Checksum256Type): Action {
    const proposal_hash = typeof hash === 'string' ? at('hash', () => parseHex(hash, 32)) : hash;
    if (!proposal_hash) throw badInput('hash_required', "An approval needs the proposal's hash.");
    return this.build('approve', signer, (level) => ({ ...parseProposalId(id), level, proposal_hash }));
  }

  unapprove(id: ProposalId, signer: string): Action {
    return this.build('unapprove', signer, (level) => ({ ...parseProposalId(id), level }));
  }

  /** Says no, or withdraws an approval with a reason. A contract without `unapprove`'s last field cannot take it. */
  decline(id: ProposalId, signer: string, reason = ''): Action {
    if (new TextEncoder().encode(reason).length > MAX_REASON_SIZE) {
      throw badInput('too_large', 'The reason is longer than 256 bytes.');
    }
    return this.build('unapprove', signer, (level) => ({ ...parseProposalId(id), level, reason }));
  }

  cancel(id: ProposalId, signer: string): Action {
    return this.build('cancel', signer, ({ actor }) => ({ ...parseProposalId(id), canceler: actor }));
  }

  exec(id: ProposalId, signer: string): Action {
    return this.build('exec', signer, ({ actor }) => ({ ...parseProposalId(id), executer: actor }));
  }

  invalidate(signer: string): Action {
    return this.build('invalidate', signer, ({ actor }) => ({ account: actor }));
  }

  private build(
    name: string,
    signer: string,
    data: (level: { actor: string; permission: string }) => object,
  ): Action {
    const level = parseLevel(signer);
    const action = abiAction(MSIG_ABI, this.contract, name, level, data(splitLevel(level)));
    built.add(action);
    return action;
  }
}
