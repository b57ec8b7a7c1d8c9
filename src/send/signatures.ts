// Which keys have signed a transaction. A node refuses one with a signature too few, and one with a signature too many.
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { Directory, Level } from '../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../antelope/authority/reach.js';
import { paidByFuel } from './anchor.js';
import type { Signed } from './send.js';

/** The most accounts that are read for the permissions that a wallet or a provider adds. */
export const MOST_ACCOUNTS = 100;

/** Every key that counts towards one of these permissions. */
export function keysOf(directory: Directory, levels: readonly Level[]): Set<string> {
  const graph = new AuthorityGraph(directory);
  return new Set(
    levels.flatMap((level) => [...graph.below(level).keys()].filter((member) => !isLevel(member))),
  );
}

/** The key of each signature, in order. Undefined if one cannot be recovered here, as a WebAuthn key cannot. */
function signingKeys({ transaction, signatures }: Signed, chainId: string): string[] | undefined {
  const digest = transaction.signingDigest(chainId);
  try {
    return signatures.map((signature) => String(signature.recoverDigest(digest)));
  } catch {
    return undefined;
  }
}

/**
 * Anchor's desktop app can put the action of its provider, Fuel, in front and sign that. It then returns both signatures
 * with the transaction that it was given, for which neither is valid. The signer's key shows which one was signed.
 */
export function asSigned(answer: Signed, check: AuthorityCheck, chainId: string): Signed {
  const ownKeys = keysOf(check.directory, check.declared);
  const isSigned = (signed: Signed) => signingKeys(signed, chainId)?.some((key) => ownKeys.has(key));
  if (isSigned(answer) !== false) return answer;
  const cosigned = { ...answer, transaction: paidByFuel(answer.transaction) };
  return isSigned(cosigned) ? cosigned : answer;
}

/** The declared permissions that the signatures do not satisfy. If that cannot be told, the node is left to judge. */
export function unsignedLevels(signed: Signed, check: AuthorityCheck, chainId: string): Level[] {
  const keys = signingKeys(signed, chainId);
  return keys && !check.doubt ? check.unsatisfiedBy(keys) : [];
}

/** The same transaction without repeated or needless signatures. */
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
