// Anyone can propose anything, so a proposal causes conflict warnings only if a signer of the account proposed or
// approved it.
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/reach.js';
import type { ChainView } from '../../chain/view.js';
import type { Ballot } from '../../msig/standing.js';
import { loadPermissions } from '../accounts.js';

export interface Members {
  /** The account itself, and each account that any of its permissions lists, at any depth. */
  names: ReadonlySet<string>;
  /** False if there are too many signers to read, so an account that is not in `names` may still be a signer. */
  isWhole: boolean;
  /** The permissions that were read. */
  directory: Directory;
}

export async function membersOf(view: ChainView, account: string): Promise<Members> {
  const { levels, directory, isWhole } = await loadPermissions(view, account);
  const graph = new AuthorityGraph(directory);
  const below = levels.flatMap((level) => [...graph.below(level).keys()]).filter(isLevel);
  return { names: new Set([account, ...below.map((level) => splitLevel(level).actor)]), isWhole, directory };
}

/** An invalidated approval does not count, because a thief may have given it. */
export function isFromMember(members: ReadonlySet<string>, proposer: string, { counting }: Ballot): boolean {
  return members.has(proposer) || counting.some(({ level }) => members.has(splitLevel(level).actor));
}
