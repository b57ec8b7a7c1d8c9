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

/** Identifies a proposal. The name can be used again after the proposal is executed or cancelled. */
export interface ProposalId {
  /** The account that made the proposal. */
  proposer: string;
  /** The name that the proposer gave the proposal. */
  proposal_name: string;
}

export const titleOf = ({ proposer, proposal_name }: ProposalId): string => `${proposal_name} by ${proposer}`;

export function parseProposalId({ proposer, proposal_name }: ProposalId): ProposalId {
  return {
    proposer: at('proposer', () => parseName(proposer)),
    // The contract accepts an empty name, so it must be possible to review and cancel such a proposal.
    proposal_name: at('proposal name', () => parseName(proposal_name, true)),
  };
}

const PROPOSAL_ACTIONS = ['propose', 'approve', 'unapprove', 'cancel', 'exec'];

/** The proposal that an action refers to, assuming that the action's contract is a multisig. */
export function proposalNamedIn({ name, data }: Action): ProposalId | undefined {
  if (!PROPOSAL_ACTIONS.includes(String(name)) || data.length < 16) return undefined;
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

/** True for an action that `MsigActions` built. Such an action needs only its signer's authority. */
export const isBuiltHere = (action: Action): boolean => built.has(action);

/**
 * Builds the contract's actions as plain WharfKit actions, for `MsigClient.send` or any wallet to sign.
 * It never contacts a node, so it checks only the form of its arguments, and throws an `InputError` for a bad one.
 * Each `signer` is `account@permission`, or an account name alone for its `active` permission.
 *
 * @example
 * ```ts
 * const msig = new MsigActions('eosio.msig');
 * const action = msig.approve(id, 'bob@active', review.hash);
 * ```
 */
export class MsigActions {
  /** The account of the multisig contract. */
  readonly contract: string;

  /** @param contract The account of the multisig contract. The default is `cyber.msig`. */
  constructor(contract: string = DEFAULT_CONTRACT) {
    this.contract = at('contract', () => parseName(contract));
  }

  /**
   * Returns a `propose` action, which stores a transaction for others to approve. The signer's account is the proposer.
   * `MsigClient.prepareProposal` builds the same action, and also checks that the proposal could pass.
   *
   * @param requested The permissions whose approval is requested.
   * @param trx The transaction to propose. Its expiration and delay become those of the proposal.
   * @param description At most 4,096 bytes. Leave it out for a stock eosio.msig, which would store it as part of the
   *   transaction.
   * @example
   * ```ts
   * const { transaction } = await client.prepareProposal({ proposer: 'alice', name: 'rent', actions });
   * const action = client.actions.propose('alice', 'rent', ['bob', 'carol'], transaction, 'Rent for March');
   * ```
   */
  propose(
    signer: string,
    name: string,
    requested: readonly string[],
    trx: Transaction,
    description?: string,
  ): Action {
    if (new TextEncoder().encode(description).length > MAX_DESCRIPTION_SIZE) {
      throw badInput('too_large', 'The description is longer than 4,096 bytes.', [
        'Shorten the description.',
      ]);
    }
    return this.build('propose', signer, ({ actor }) => ({
      proposer: actor,
      proposal_name: at('proposal name', () => parseName(name)),
      requested: requested.map((level) => splitLevel(parseLevel(level))),
      trx,
      description: description || undefined,
    }));
  }

  /**
   * Returns an `approve` action that includes the proposal's hash. The hash is required, because without it the
   * approval would also count for a proposal that replaced this one under the same name.
   * Old versions of eosio.msig ignore the hash. `MsigClient.prepareApproval` detects them and warns.
   *
   * @param signer The permission that approves. It must be exactly one of the requested permissions.
   * @param hash The hash from the review that the signer read.
   * @example
   * ```ts
   * await client.send([client.actions.approve(id, 'bob@active', review.hash)], signer);
   * ```
   */
  approve(id: ProposalId, signer: string, hash: Checksum256Type): Action {
    const proposal_hash = typeof hash === 'string' ? at('hash', () => parseHex(hash, 32)) : hash;
    if (!proposal_hash) throw badInput('hash_required', "An approval needs the proposal's hash.");
    return this.build('approve', signer, (level) => ({ ...parseProposalId(id), level, proposal_hash }));
  }

  /**
   * Returns an `unapprove` action, which withdraws the signer's approval. The signer can approve again later.
   *
   * @example
   * ```ts
   * await client.send([client.actions.unapprove(id, 'bob@active')], signer);
   * ```
   */
  unapprove(id: ProposalId, signer: string): Action {
    return this.build('unapprove', signer, (level) => ({ ...parseProposalId(id), level }));
  }

  /**
   * Returns an `unapprove` action with a reason, which declines the proposal and withdraws any approval by the signer.
   * A decline is not a veto: the other signers can still pass the proposal. A stock eosio.msig cannot record a decline,
   * so use `MsigClient.prepareDecline` if the contract may be one.
   *
   * @param reason At most 256 bytes. It is public.
   * @example
   * ```ts
   * await client.send([client.actions.decline(id, 'bob@active', 'The amount is wrong')], signer);
   * ```
   */
  decline(id: ProposalId, signer: string, reason = ''): Action {
    if (new TextEncoder().encode(reason).length > MAX_REASON_SIZE) {
      throw badInput('too_large', 'The reason is longer than 256 bytes.', ['Shorten the reason.']);
    }
    return this.build('unapprove', signer, (level) => ({ ...parseProposalId(id), level, reason }));
  }

  /**
   * Returns a `cancel` action, which deletes the proposal and its approvals and frees the proposer's RAM.
   * Only the proposer may cancel a proposal before it expires. Anyone may cancel it afterwards.
   *
   * @example
   * ```ts
   * await client.send([client.actions.cancel(id, id.proposer)], signer);
   * ```
   */
  cancel(id: ProposalId, signer: string): Action {
    return this.build('cancel', signer, ({ actor }) => ({ ...parseProposalId(id), canceler: actor }));
  }

  /**
   * Returns an `exec` action, which runs the proposal's actions and deletes the proposal. Any account may send it once
   * the proposal has enough approvals and its delay has ended.
   *
   * @example
   * ```ts
   * if (review.state === 'ready') await client.send([client.actions.exec(id, 'bob')], signer);
   * ```
   */
  exec(id: ProposalId, signer: string): Action {
    return this.build('exec', signer, ({ actor }) => ({ ...parseProposalId(id), executer: actor }));
  }

  /**
   * Returns an `invalidate` action. After it runs, no earlier approval by any permission of the signer's account still
   * counts, on any proposal in this contract. Use it after a key was stolen. The account can approve again afterwards.
   *
   * @example
   * ```ts
   * await client.send([client.actions.invalidate('bob')], signer);
   * ```
   */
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
