import { Checksum256, Serializer } from '@wharfkit/antelope';
import { ABI_HASH_ROW, CODE_MULTIPLIER } from '../../antelope/ram.js';
import { setAbi, setCode } from '../../antelope/builders.js';
import { isSameAbi } from '../../antelope/codec/abi-book.js';
import { badInput } from '../../antelope/errors.js';
import { parseName } from '../../antelope/names.js';
import { count, excerpt } from '../../antelope/text.js';
import type { Build } from '../../antelope/builders.js';
import { note, warning } from '../messages.js';
import { invalidDraft, packedSize, signedBy } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

export interface ContractRequest {
  /** The account to deploy to. */
  account: string;
  /** The compiled code and its ABI. Both are needed. */
  build: Build;
}

export async function draftContract(
  { view, earlier }: DraftContext,
  { account: given, build: { name, wasm, abi } }: ContractRequest,
): Promise<DraftResult> {
  const account = parseName(given);
  if (!wasm || !abi) {
    throw badInput('invalid_file', `The build ${excerpt(name)} has no ${wasm ? '.abi' : '.wasm'} file.`);
  }
  if (!WebAssembly.validate(wasm as BufferSource)) {
    throw badInput('invalid_file', `The .wasm file of ${excerpt(name)} is damaged.`, [
      'Build the contract again.',
    ]);
  }
  const [{ free }, deployment, codeHash, schema, limits] = await Promise.all([
    earlier.authorizer(account),
    view.deployment(account),
    earlier.codeHash(account),
    earlier.schema(account),
    view.limits(),
  ]);
  const hash = String(Checksum256.hash(wasm));
  const [hasCode, hasAbi] = [codeHash === hash, schema !== undefined && isSameAbi(schema.abi, abi)];
  if (hasCode && hasAbi) throw invalidDraft(`${account} already has this code and this ABI.`);
  const actions = await Promise.all([
    ...(hasCode ? [] : [signedBy(earlier, account, (signer) => setCode(account, wasm, signer))]),
    ...(hasAbi ? [] : [signedBy(earlier, account, (signer) => setAbi(account, abi, signer))]),
  ]);
  const size = packedSize(actions);
  if (size >= limits.maxTransactionSize && !limits.assumed) {
    throw badInput(
      'too_large',
      `The contract is too large for one transaction. The actions take ${count(size, 'byte')}, and the chain's limit (max_transaction_net_usage) is ${count(limits.maxTransactionSize, 'byte')}.`,
    );
  }

  const codeGrowth =
    hasCode || free.ram === Infinity ? 0 : wasm.length - ((await view.code(account))?.length ?? 0);
  const abiGrowth = hasAbi
    ? 0
    : Serializer.encode({ object: abi }).length - (deployment?.abi.length || -ABI_HASH_ROW);
  const needed = codeGrowth * CODE_MULTIPLIER + abiGrowth;
  const messages = [
    note(
      hasCode
        ? 'The code is unchanged, so the draft sets only the ABI.'
        : `The code is ${count(wasm.length, 'byte')} long, and its SHA-256 hash is ${hash}.`,
    ),
    ...(hasAbi ? [note('The ABI is unchanged, so the draft sets only the code.')] : []),
    ...(needed > free.ram
      ? [
          warning(
            `This deployment needs about ${count(needed, 'byte')} of extra RAM, but ${account} has only ${count(free.ram, 'byte')} free. Buy the missing RAM before the proposal is executed.`,
          ),
        ]
      : []),
  ];
  return { actions, messages };
}
