import { Checksum256 } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from '../antelope/abi/system.js';
import { findPermission } from '../antelope/authority/permissions.js';
import type { AccountPermissions, Authority, Level } from '../antelope/authority/permissions.js';
import { ANY_PERMISSION, linkedPermission } from '../antelope/authority/declared-permissions.js';
import { setAbi, setCode, setPriv } from '../antelope/builders.js';
import type { Contract } from '../antelope/builders.js';
import { isSameAbi } from '../antelope/codec/abi-book.js';
import { badInput } from '../antelope/errors.js';
import type { Account } from '../chain/answers.js';
import { loadSigners } from '../chain/directory.js';
import type { ChainView } from '../chain/view.js';
import type { MsigContext } from '../msig/context.js';

/** How the contract on an account compares with a build. */
export interface Verification {
  /** The account that was checked. */
  contract: string;
  code_matches: boolean;
  abi_matches: boolean;
  /** Whether the chain has made the account privileged. */
  privileged: boolean;
  /** The hash of the account's code. It is all zeros if the account has no code. */
  code_hash: string;
  /** The hash of the build's code. */
  expected_code_hash: string;
  /** The permissions that can replace the code or the ABI, followed by their signers that list other accounts. */
  controllers: { level: Level; authority: Authority }[];
}

async function controllersOf(
  view: ChainView,
  contract: string,
  account: Account,
): Promise<Verification['controllers']> {
  const directory = new Map<string, AccountPermissions>([[contract, account]]);
  const own = new Set(['owner', 'active']);
  for (const action of ['setcode', 'setabi']) {
    const linked = linkedPermission(directory, contract, SYSTEM, action);
    if (linked === ANY_PERMISSION) for (const name of account.permissions.keys()) own.add(name);
    for (let name = linked; name; name = account.permissions.get(name)?.parent) own.add(name);
  }
  const roots = [...own].map((name) => `${contract}@${name}`);
  await loadSigners(view, directory, roots, { maxDepth: (await view.limits()).maxAuthorityDepth });
  const levels = new Set(roots);
  const found = [];
  for (const level of levels) {
    const authority = findPermission(directory, level)?.authority;
    if (authority && (roots.includes(level) || authority.accounts.length > 0)) {
      found.push({ level, authority });
    }
    for (const member of authority?.accounts ?? []) levels.add(member.level);
  }
  return found;
}

export async function verify(
  { view, contract, wording }: MsigContext,
  build: Contract,
): Promise<Verification> {
  const [account, deployment, schema] = await Promise.all([
    view.account(contract),
    view.deployment(contract),
    view.schema(contract),
    view.info(),
  ]);
  if (!account || !deployment) {
    throw badInput('unknown_account', `The account ${contract} does not exist on this chain.`, [
      `Check ${wording.node} and ${wording.contract}, or create the account first.`,
    ]);
  }
  const expected = String(Checksum256.hash(build.wasm));
  return {
    contract,
    code_matches: deployment.codeHash === expected,
    abi_matches: schema !== undefined && isSameAbi(schema.abi, build.abi),
    privileged: account.privileged,
    code_hash: deployment.codeHash,
    expected_code_hash: expected,
    controllers: await controllersOf(view, contract, account),
  };
}

/** Returns only the actions that are still needed, because a node refuses to set code that is already there. */
export function deploymentActions(current: Verification, build: Contract, privileged: boolean): Action[] {
  const { contract } = current;
  if (contract === SYSTEM) {
    throw badInput(
      'not_supported',
      'This contract cannot be deployed to eosio, because every system action would then fail permanently.',
      ['Deploy it to a different account.'],
    );
  }
  return [
    ...(current.code_matches ? [] : [setCode(contract, build.wasm)]),
    ...(current.abi_matches ? [] : [setAbi(contract, build.abi)]),
    ...(privileged && !current.privileged ? [setPriv(contract)] : []),
  ];
}
