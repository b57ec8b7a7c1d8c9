// Anyone can propose anything, so a proposal causes conflict warnings only if a signer of the account proposed or
// approved it.
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/graph.js';
import type { ChainView } from '../../chain/view.js';
import type { ApprovalGroups } from '../../msig/status.js';
import { loadPermissions } from '../accounts.js';

export interface SignerAccounts {
  /** The account itself, and each account that any of its permissions lists, at any depth. */
  names: ReadonlySet<string>;
  /** False if there are too many signers to read, so an account that is not in `names` may still be a signer. */
  isComplete: boolean;
  /** The permissions that were read. */
  directory: Directory;
}

export async function signerAccountsOf(view: ChainView, account: string): Promise<SignerAccounts> {
  const { levels, directory, isComplete } = await loadPermissions(view, account);
  const graph = new AuthorityGraph(directory);
  const below = levels.flatMap((level) => [...graph.signersBelow(level).keys()]).filter(isLevel);
  return {
    names: new Set([account, ...below.map((level) => splitLevel(level).actor)]),
    isComplete,
    directory,
  };
}

/** An invalidated approval does not count, because a thief may have given it. */
export function isBackedBySigner(
  members: ReadonlySet<string>,
  proposer: string,
  { counting }: ApprovalGroups,
): boolean {
  return members.has(proposer) || counting.some(({ level }) => members.has(splitLevel(level).actor));
}
