// Reads who stands behind an account, and warns where the multisig can be bypassed or lost.
import { loadPermissions, MAX_ACCOUNTS } from '../../activity/accounts.js';
import { SYSTEM } from '../../antelope/abi/system.js';
import { isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type {
  AccountPermissions,
  Directory,
  Level,
  Permission,
} from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/reach.js';
import { ANY_PERMISSION, linkedPermission } from '../../antelope/authority/relevance.js';
import { existing, loadMembers } from '../../chain/directory.js';
import type { ChainView } from '../../chain/view.js';
import { Holders } from '../../review/effects/holders.js';
import { gravestFirst } from '../../review/findings/finding.js';
import type { AccountFinding } from '../findings.js';
import { bypasses } from './bypasses.js';
import { losses } from './losses.js';

const MAX_ROUNDS = 8;

function withSigners({ parent, authority }: Permission, levels: Level[]): Permission {
  const others = authority.accounts.filter(({ level }) => !levels.includes(level));
  const added = levels.map((level) => ({ level, weight: authority.threshold }));
  return { parent, authority: { ...authority, accounts: [...others, ...added] } };
}

/** A contract's `eosio.code`, as a permission that is met by whoever can replace the code. */
function codePermission(directory: Directory, actor: string): Permission {
  const least = linkedPermission(directory, actor, SYSTEM, 'setcode') ?? 'active';
  const names = least === ANY_PERMISSION ? [...(directory.get(actor)?.permissions.keys() ?? [])] : [least];
  const nobody = { parent: '', authority: { threshold: 1, keys: [], accounts: [], waits: [] } };
  return withSigners(
    nobody,
    names.map((name) => `${actor}@${name}`),
  );
}

/** A permission can be replaced by its parent, so this lists each parent as a signer, and does the same for code. */
function withTakeovers(directory: Directory, account: string): Directory {
  const granted = new Set(new AuthorityGraph(directory).members.filter(isCodeLevel));
  return new Map(
    [...directory].map(([actor, { permissions, links }]) => {
      // The account's own `owner` and `active` are checked separately, so they are not added as signers.
      const skipped = actor === account ? ['', 'owner', 'active'] : [''];
      const all = new Map(
        [...permissions].map(([name, each]) => [
          name,
          withSigners(each, skipped.includes(each.parent) ? [] : [`${actor}@${each.parent}`]),
        ]),
      );
      if (actor !== account && granted.has(`${actor}@eosio.code`)) {
        all.set('eosio.code', codePermission(directory, actor));
      }
      return [actor, { links, permissions: all }];
    }),
  );
}

async function loadControllers(
  view: ChainView,
  account: string,
): Promise<{ directory: Directory; isWhole: boolean }> {
  const first = await loadPermissions(view, account);
  const directory = new Map<string, AccountPermissions>(first.directory);
  for (let round = 0; round < MAX_ROUNDS && first.isWhole && directory.size <= MAX_ACCOUNTS; round++) {
    const graph = new AuthorityGraph(withTakeovers(directory, account));
    const unread = first.levels
      .flatMap((level) => [...graph.below(level).keys()])
      .filter((member): member is Level => isLevel(member) && !directory.has(splitLevel(member).actor));
    if (unread.length === 0) return { directory: graph.directory, isWhole: true };
    if ((await loadMembers(view, directory, unread, { maxDepth: 0, budget: MAX_ACCOUNTS })) === 'too wide') {
      break;
    }
  }
  return { directory: withTakeovers(directory, account), isWhole: false };
}

export async function checkUp(view: ChainView, account: string, multisig: string): Promise<AccountFinding[]> {
  const [{ directory, isWhole }, { privileged }] = await Promise.all([
    loadControllers(view, account),
    existing(view, account),
  ]);
  const findings = [...bypasses(new Holders(directory), account, multisig), ...losses(directory, account)];
  if (privileged) {
    const text = `${account} is privileged, so its code can act for any account on the chain.`;
    findings.push({ code: 'privileged', severity: 'caution', text });
  }
  if (!isWhole) {
    const text = `Too many accounts stand behind ${account} to read them all, so this check may have missed something.`;
    findings.push({ code: 'control_unread', severity: 'caution', text });
  }
  return gravestFirst(findings);
}
