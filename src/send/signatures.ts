// Works out which keys have signed a transaction. A node refuses both missing and unnecessary signatures.
import type { Signature, Transaction } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { Directory, Level } from '../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../antelope/authority/graph.js';
import { paidByFuel } from './anchor.js';

export interface Signed {
  transaction: Transaction;
  signatures: readonly Signature[];
}

/** The maximum number of accounts to read when checking the permissions that a wallet or a provider adds. */
export const MAX_ADDED_ACCOUNTS = 100;

/** Every key that counts towards one of these permissions. */
export function keysOf(directory: Directory, levels: readonly Level[]): Set<string> {
  const graph = new AuthorityGraph(directory);
  return new Set(
    levels.flatMap((level) => [...graph.signersBelow(level).keys()].filter((signer) => !isLevel(signer))),
  );
}

/** The key of each signature, in order. Undefined if a key cannot be recovered here, such as a WebAuthn key. */
function signingKeys({ transaction, signatures }: Signed, chainId: string): string[] | undefined {
  const digest = transaction.signingDigest(chainId);
  try {
    return signatures.map((signature) => String(signature.recoverDigest(digest)));
  } catch {
    return undefined;
  }
}

/**
 * Anchor's desktop app can add Fuel's action at the start of a transaction, and sign the result. It then returns both
 * signatures with the original transaction, for which neither is valid. This finds the version that the signer signed.
 */
export function reallySigned(answer: Signed, check: AuthorityCheck, chainId: string): Signed {
  const ownKeys = keysOf(check.directory, check.declared);
  const isSigned = (signed: Signed) => signingKeys(signed, chainId)?.some((key) => ownKeys.has(key));
  if (isSigned(answer) !== false) return answer;
  const cosigned = { ...answer, transaction: paidByFuel(answer.transaction) };
  return isSigned(cosigned) ? cosigned : answer;
}

/** The declared permissions that the signatures do not satisfy. Empty if we cannot tell, so that the node decides. */
export function unsignedLevels(signed: Signed, check: AuthorityCheck, chainId: string): Level[] {
  const keys = signingKeys(signed, chainId);
  return keys && !check.doubt ? check.unsatisfiedBy(keys) : [];
}

/** The same transaction without duplicate or unnecessary signatures. */
export function withNeededSignatures(signed: Signed, check: AuthorityCheck, chainId: string): Signed {
  const keys = signingKeys(signed, chainId);
  const needed = keys && !check.doubt ? check.requiredKeys(keys) : undefined;
  const identities = keys ?? signed.signatures.map(String);
  const signatures = signed.signatures.filter((_, i) => {
    const identity = identities[i] as string;
    return identities.indexOf(identity) === i && (needed?.includes(identity) ?? true);
  });
  return { ...signed, signatures };
}
