// Puts what a system action or a transfer does into a better form than its data.
// It is read as the chain reads it, so neither an ABI nor stray bytes can hide it.
import { Checksum256 } from '@wharfkit/antelope';
import type { Bytes, Name } from '@wharfkit/antelope';
import { SYSTEM, systemData } from '../antelope/abi/system.js';
import { changeOf } from '../antelope/authority/ledger.js';
import { isSameAbi, unpackSchema } from '../antelope/codec/abi-book.js';
import { isFields } from '../antelope/codec/json.js';
import { featureName } from '../antelope/features.js';
import { formatAmount, transferIn } from '../antelope/tokens.js';
import type { ChainView } from '../chain/view.js';
import type { Build } from '../antelope/builders.js';
import { diffAbis } from './abi-diff.js';
import type { ReviewedAction } from './types.js';
import type { Step } from './walk.js';

type Details = Partial<ReviewedAction>;

const NO_CODE = '0'.repeat(64);

async function deploymentOf(
  view: ChainView,
  name: Name,
  builds: readonly Build[] | undefined,
  isSame: (build: Build) => unknown,
): Promise<Details['deployment']> {
  const account = String(name);
  const hash = (await view.deployment(account))?.codeHash ?? NO_CODE;
  return {
    account,
    code_hash: hash === NO_CODE ? null : hash,
    ...(builds && { build: builds.find(isSame)?.name ?? null }),
  };
}

const fingerprint = (bytes: Bytes) => ({ size: bytes.length, sha256: String(Checksum256.hash(bytes)) });

async function codeDetails(view: ChainView, { action }: Step, builds?: readonly Build[]): Promise<Details> {
  const data = systemData('setcode', action);
  if (!data) return {};
  const deployment = await deploymentOf(
    view,
    data.account,
    builds,
    ({ wasm }) => wasm && data.code.equals(wasm),
  );
  return { code: fingerprint(data.code), deployment };
}

async function abiDetails(
  view: ChainView,
  { action, replaces }: Step,
  builds?: readonly Build[],
): Promise<Details> {
  const data = systemData('setabi', action);
  if (!data) return {};
  const next = unpackSchema(data.abi)?.abi;
  const changes = next || data.abi.length === 0 ? diffAbis(replaces?.abi, next) : null;
  const deployment = await deploymentOf(
    view,
    data.account,
    builds,
    ({ abi }) => abi && next && isSameAbi(abi, next),
  );
  return { abi: { ...fingerprint(data.abi), changes }, deployment };
}

async function parameterDetails(
  view: ChainView,
  { reviewed: { account, name, data } }: Step,
): Promise<Details> {
  const given = account === SYSTEM && name === 'setparams' && isFields(data) ? Object.values(data) : [];
  if (given.length !== 1 || !isFields(given[0])) return {};
  const { parameters = {} } = await view.limits();
  const all = Object.entries(given[0]).map(([name, value]) => ({
    name,
    before: Object.hasOwn(parameters, name) ? (parameters[name] as string) : null,
    after: typeof value === 'string' ? value : JSON.stringify(value),
  }));
  return { parameters: all.filter(({ before, after }) => before !== after) };
}

function plainDetails({ action }: Step): Details {
  const [transfer, change] = [transferIn(action), changeOf(action)];
  if (transfer) {
    const { amount, ...rest } = transfer;
    return { transfer: { ...rest, quantity: formatAmount(amount) } };
  }
  if (change?.kind === 'account') {
    return { created: { account: change.account, owner: change.owner, active: change.active } };
  }
  const isActivation = action.account.equals(SYSTEM) && action.name.equals('activate');
  return isActivation ? { feature: featureName(action.data.hexString.slice(0, 64)) ?? null } : {};
}

export async function addDetails(
  view: ChainView,
  steps: readonly Step[],
  builds?: readonly Build[],
): Promise<void> {
  await Promise.all(
    steps.map(async (step) => {
      const fetched = await Promise.all([
        codeDetails(view, step, builds),
        abiDetails(view, step, builds),
        parameterDetails(view, step),
      ]);
      Object.assign(step.reviewed, plainDetails(step), ...fetched);
    }),
  );
}
