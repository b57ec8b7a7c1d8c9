// The story's accounts, for the demo and for the chain that `npm run node` leaves running.
import type { Action, PublicKeyType } from '@wharfkit/antelope';
import { msigContract, tokenContract } from '../artifacts/contracts.js';
import {
  abiAction,
  authority,
  keyAuthority,
  linkAuth,
  newAccount,
  setContract,
  setPriv,
  updateAuth,
} from '../internal.js';

export const CONTRACT = 'cyber.msig';
export const TOKEN = 'eosio.token';

const SUPPLY = '1000.0000 SYS';

/** Transactions, to be pushed in order. `multisig` gets the tokens, and needs two of its three members. */
export function castTransactions(key: PublicKeyType): Action[][] {
  const token = tokenContract();
  return [
    [TOKEN, 'alice', 'bob', 'carol', 'multisig', 'fund', 'guard'].map((name) => newAccount(name, key)),
    [
      ...setContract(TOKEN, token),
      abiAction(token.abi, TOKEN, 'create', TOKEN, { issuer: 'multisig', maximum_supply: SUPPLY }),
      abiAction(token.abi, TOKEN, 'issue', 'multisig', { to: 'multisig', quantity: SUPPLY, memo: '' }),
      updateAuth('alice@msig', keyAuthority(key)),
      updateAuth('bob@msig', keyAuthority(key)),
      updateAuth('multisig', authority(2, ['alice@msig', 'bob@msig', 'carol@active'])),
    ],
  ];
}

/** Deploys the contract privileged, and lets the two `msig` permissions sign its actions. */
export function deploymentTransactions(
  key: PublicKeyType,
  account = CONTRACT,
  contract = msigContract(),
): Action[][] {
  return [
    [newAccount(account, key)],
    [
      ...setContract(account, contract),
      setPriv(account),
      linkAuth('alice@msig', account),
      linkAuth('bob@msig', account),
    ],
  ];
}
