// Anyone can publish an ABI that looks like a multisig's, so an ABI alone proves nothing.
import { Schema } from '../antelope/codec/schema.js';
import { MSIG_ABI } from './abi.js';
import { CODE_HASH } from './code-hash.js';
import { looksLikeMultisig, Store } from './store.js';
import type { Target } from './target.js';

/**
 * The multisig on this account, if a stranger could not have faked it: it is the one that the user chose, it is
 * privileged, or it runs the chosen one's code or ours.
 */
export async function multisigAt(chosen: Target, contract: string): Promise<Store | undefined> {
  const { view, wording } = chosen;
  const target = { view, wording, contract };
  if (!looksLikeMultisig(await view.schema(contract))) return undefined;
  if (contract === chosen.contract || (await view.account(contract))?.privileged) return Store.open(target);

  // The account's owner writes its ABI, so the ABI that belongs to the code says which rules apply.
  const codeHash = (await view.deployment(contract))?.codeHash;
  if (codeHash === CODE_HASH) return Store.withRules(target, new Schema(MSIG_ABI));
  const rules = await view.schema(chosen.contract);
  const isSameCode = codeHash === (await view.deployment(chosen.contract))?.codeHash;
  return isSameCode && looksLikeMultisig(rules) ? Store.withRules(target, rules) : undefined;
}
