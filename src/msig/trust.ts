// Anyone can publish an ABI that looks like a multisig's, so an ABI alone proves nothing.
import { Schema } from '../antelope/codec/schema.js';
import { MSIG_ABI } from './abi.js';
import { CODE_HASH } from './code-hash.js';
import { looksLikeMultisig, Store } from './store.js';
import type { MsigContext } from './context.js';

/**
 * Opens the multisig on this account, but only if a stranger could not have faked it. The account must be the one that
 * the user chose, be privileged, or run the same code as the chosen contract or as cyber.msig.
 */
export async function multisigAt(chosen: MsigContext, contract: string): Promise<Store | undefined> {
  const { view, wording } = chosen;
  const context = { view, wording, contract };
  if (!looksLikeMultisig(await view.schema(contract))) return undefined;
  if (contract === chosen.contract || (await view.account(contract))?.privileged) return Store.open(context);

  // The account's owner can publish any ABI, so take the rules from the ABI that is known to match the code.
  const codeHash = (await view.deployment(contract))?.codeHash;
  if (codeHash === CODE_HASH) return Store.withRules(context, new Schema(MSIG_ABI));
  const rules = await view.schema(chosen.contract);
  const isSameCode = codeHash === (await view.deployment(chosen.contract))?.codeHash;
  return isSameCode && looksLikeMultisig(rules) ? Store.withRules(context, rules) : undefined;
}
