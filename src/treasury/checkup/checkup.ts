// Reads who controls an account, and warns if the multisig can be bypassed or the account can be locked.
import { loadPermissions, MAX_ACCOUNTS } from '../../activity/accounts.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { AccountPermissions, Directory, Level } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/graph.js';
import { requireAccount, loadSigners } from '../../chain/directory.js';
import type { ChainView } from '../../chain/view.js';
import { SoleControllers } from '../../review/effects/sole-controllers.js';
import { mostSeriousFirst } from '../../review/findings/finding.js';
import type { AccountFinding } from '../findings.js';
import { bypassFindings } from './bypasses.js';
import { lockFindings } from './locks.js';
import { withTakeovers } from './takeovers.js';

const MAX_ROUNDS = 8;

async function loadControllers(
  view: ChainView,
  account: string,
): Promise<{ directory: Directory; isComplete: boolean }> {
  const first = await loadPermissions(view, account);
  const directory = new Map<string, AccountPermissions>(first.directory);
  for (let round = 0; round < MAX_ROUNDS && first.isComplete && directory.size <= MAX_ACCOUNTS; round++) {
    const graph = new AuthorityGraph(withTakeovers(directory, account));
    const unread = first.levels
      .flatMap((level) => [...graph.signersBelow(level).keys()])
      .filter((member): member is Level => isLevel(member) && !directory.has(splitLevel(member).actor));
    if (unread.length === 0) return { directory: graph.directory, isComplete: true };
    if ((await loadSigners(view, directory, unread, { maxDepth: 0, budget: MAX_ACCOUNTS })) === 'too wide') {
      break;
    }
  }
  return { directory: withTakeovers(directory, account), isComplete: false };
}

export async function checkUp(view: ChainView, account: string, multisig: string): Promise<AccountFinding[]> {
  const [{ directory, isComplete }, { privileged }] = await Promise.all([
    loadControllers(view, account),
    requireAccount(view, account),
  ]);
  const findings = [
    ...bypassFindings(new SoleControllers(directory), account, multisig),
    ...lockFindings(directory, account),
  ];
  if (privileged) {
    const text = `${account} is privileged, so its code can act for any account on the chain. Whoever can replace that code could spend any account's funds. Check that ${account} needs to be privileged, and that you trust whoever controls it.`;
    findings.push({ code: 'privileged', severity: 'caution', text });
  }
  if (!isComplete) {
    const text = `The check-up is incomplete, because ${account} has too many direct and indirect signers to read them all. It may have missed a way to bypass the multisig or to lock the account. Check for yourself who controls each signer.`;
    findings.push({ code: 'control_unread', severity: 'caution', text });
  }
  return mostSeriousFirst(findings);
}
