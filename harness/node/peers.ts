import { loadContract } from '../contracts.js';
import type { Contract } from '../contracts.js';
import { systemContract } from './tools.js';

export interface Peer {
  title: string;
  contract: Contract;
  /** Whether its exec schedules a deferred transaction, which runs in a later block. */
  deferred: boolean;
}

function peer(title: string, contract: Contract): Peer {
  return { title, contract, deferred: Buffer.from(contract.wasm).includes('send_deferred') };
}

export const olderPeer = (): Peer => peer('the older eosio.msig', systemContract('eosio.msig'));

export const referencePeer = (stem: string): Peer => peer('the reference eosio.msig', loadContract(stem));
