import { Checksum256, Serializer } from '@wharfkit/antelope';
import type { ABI, Action } from '@wharfkit/antelope';
import { SYSTEM } from '../antelope/abi/system.js';
import { setAbi, setCode, setPriv } from '../antelope/builders.js';
import type { Contract } from '../antelope/builders.js';
import { badInput } from '../antelope/errors.js';
import type { Target } from './target.js';

/** How an account compares with a build. */
export interface Verification {
  contract: string;
  code_matches: boolean;
  abi_matches: boolean;
  privileged: boolean;
  /** All zeros if the account has no code. */
  code_hash: string;
  expected_code_hash: string;
}

export async function verify({ view, contract, wording }: Target, build: Contract): Promise<Verification> {
  const [account, deployment, schema] = await Promise.all([
    view.account(contract),
    view.deployment(contract),
    view.schema(contract),
  ]);
  if (!account || !deployment) {
    throw badInput('unknown_account', `The account ${contract} does not exist on this chain.`, [
      `Check ${wording.node} and ${wording.contract}, or create it first.`,
    ]);
  }
  const expected = String(Checksum256.hash(build.wasm));
  // Packed again, because tools differ in whether they write the empty lists at an ABI's end.
  const packed = (object: ABI) => Serializer.encode({ object });
  return {
    contract,
    code_matches: deployment.codeHash === expected,
    abi_matches: schema !== undefined && packed(schema.abi).equals(packed(build.abi)),
    privileged: account.privileged,
    code_hash: deployment.codeHash,
    expected_code_hash: expected,
  };
}

/** Only what is still to do, since a node refuses code that is already there. */
export function deploymentActions(current: Verification, build: Contract, privileged: boolean): Action[] {
  const { contract } = current;
  if (contract === SYSTEM) {
    throw badInput('not_supported', 'On eosio, this contract would fail every system action, for good.');
  }
  return [
    ...(current.code_matches ? [] : [setCode(contract, build.wasm)]),
    ...(current.abi_matches ? [] : [setAbi(contract, build.abi)]),
    ...(privileged && !current.privileged ? [setPriv(contract)] : []),
  ];
}
