import { Checksum256, Serializer } from '@wharfkit/antelope';
import { setAbi, setCode } from '../../antelope/builders.js';
import { isSameAbi } from '../../antelope/codec/abi-book.js';
import { badInput } from '../../antelope/errors.js';
import { parseName } from '../../antelope/names.js';
import { count, excerpt } from '../../antelope/text.js';
import type { Build } from '../../antelope/builders.js';
import { note, warning } from '../messages.js';
import { neverRuns, packedSize, signedBy } from './common.js';
import type { Drafted, Drafting } from './common.js';

export interface ContractRequest {
  account: string;
  build: Build;
}

// The chain bills code at ten times its size, and a row for the hash of an account's first ABI.
const CODE_MULTIPLIER = 10;
const ABI_HASH_ROW = 152;

export async function draftContract(
  { view, earlier }: Drafting,
  { account: given, build: { name, wasm, abi } }: ContractRequest,
): Promise<Drafted> {
  const account = parseName(given);
  if (!wasm || !abi) {
    throw badInput('invalid_file', `The build ${excerpt(name)} has no ${wasm ? '.abi' : '.wasm'} file.`);
  }
  if (!WebAssembly.validate(wasm as BufferSource)) {
    throw badInput('invalid_file', `The .wasm of ${excerpt(name)} is damaged.`);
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
  if (hasCode && hasAbi) throw neverRuns(`${account} has this code and this ABI already.`);
  const actions = await Promise.all([
    ...(hasCode ? [] : [signedBy(earlier, account, (signer) => setCode(account, wasm, signer))]),
    ...(hasAbi ? [] : [signedBy(earlier, account, (signer) => setAbi(account, abi, signer))]),
  ]);
  const size = packedSize(actions);
  if (size >= limits.maxTransactionSize && !limits.assumed) {
    throw badInput(
      'too_large',
      `The actions have ${count(size, 'byte')}, and the limit max_transaction_net_usage is ${limits.maxTransactionSize}.`,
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
        ? 'The code is unchanged, and is left out.'
        : `The code has ${count(wasm.length, 'byte')} and the SHA-256 ${hash}.`,
    ),
    ...(hasAbi ? [note('The ABI is unchanged, and is left out.')] : []),
    ...(needed > free.ram
      ? [
          warning(
            `it needs about ${count(needed, 'byte')} more RAM, and ${account} has ${count(free.ram, 'byte')} free. Buy the rest before exec.`,
          ),
        ]
      : []),
  ];
  return { actions, messages };
}
