// Describes a system action or a transfer in a more readable form than its data.
// The bytes are decoded as the chain decodes them, so neither an ABI nor stray bytes can hide what the action does.
import { Checksum256 } from '@wharfkit/antelope';
import type { Bytes, Name } from '@wharfkit/antelope';
import { SYSTEM, systemData } from '../../antelope/abi/system.js';
import { changeOf } from '../../antelope/authority/changes.js';
import type { Build } from '../../antelope/builders.js';
import { isSameAbi, unpackSchema } from '../../antelope/codec/abi-book.js';
import { isFields } from '../../antelope/codec/json.js';
import { featureName } from '../../antelope/features.js';
import { formatAmount } from '../../antelope/tokens.js';
import type { Evidence } from '../evidence/types.js';
import type { ReviewedAction } from '../types.js';
import { diffAbis } from './abi-diff.js';
import type { Step } from './walk.js';

type Details = Partial<ReviewedAction>;

function deploymentOf(
  { codeHashes, builds }: Evidence,
  name: Name,
  isSame: (build: Build) => unknown,
): Details['deployment'] {
  const account = String(name);
  return {
    account,
    code_hash: codeHashes.get(account) ?? null,
    ...(!codeHashes.has(account) && { unread: true }),
    ...(builds && { build: builds.find(isSame)?.name ?? null }),
  };
}

const fingerprint = (bytes: Bytes) => ({ size: bytes.length, sha256: String(Checksum256.hash(bytes)) });

function codeDetails({ action }: Step, evidence: Evidence): Details | undefined {
  const data = systemData('setcode', action);
  if (!data) return undefined;
  const deployment = deploymentOf(evidence, data.account, ({ wasm }) => wasm && data.code.equals(wasm));
  return { code: fingerprint(data.code), deployment };
}

function abiDetails({ action, replaces }: Step, evidence: Evidence): Details | undefined {
  const data = systemData('setabi', action);
  if (!data) return undefined;
  const next = unpackSchema(data.abi)?.abi;
  const changes = next || data.abi.length === 0 ? diffAbis(replaces?.abi, next) : null;
  const deployment = deploymentOf(evidence, data.account, ({ abi }) => abi && next && isSameAbi(abi, next));
  return { abi: { ...fingerprint(data.abi), changes }, deployment };
}

function parameterDetails(
  { contract, name, data }: Step,
  { parameters = {} }: Evidence,
): Details | undefined {
  const given = contract === SYSTEM && name === 'setparams' && isFields(data) ? Object.values(data) : [];
  if (given.length !== 1 || !isFields(given[0])) return undefined;
  const all = Object.entries(given[0]).map(([name, value]) => ({
    name,
    before: Object.hasOwn(parameters, name) ? (parameters[name] as string) : null,
    after: typeof value === 'string' ? value : JSON.stringify(value),
  }));
  return { parameters: all.filter(({ before, after }) => before !== after) };
}

function plainDetails({ action, contract, name, transfer }: Step): Details {
  if (transfer) {
    const { amount, ...rest } = transfer;
    return { transfer: { ...rest, quantity: formatAmount(amount) } };
  }
  const change = changeOf(action);
  if (change?.kind === 'account') {
    return { created: { account: change.account, owner: change.owner, active: change.active } };
  }
  const isActivation = contract === SYSTEM && name === 'activate';
  return isActivation ? { feature: featureName(action.data.hexString.slice(0, 64)) ?? null } : {};
}

export function detailsOf(step: Step, evidence: Evidence): Details {
  return (
    codeDetails(step, evidence) ??
    abiDetails(step, evidence) ??
    parameterDetails(step, evidence) ??
    plainDetails(step)
  );
}
