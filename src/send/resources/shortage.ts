// Whether the accounts that pay for a transaction have the CPU, NET and RAM that it takes.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { RESOURCES_ABI } from '../../antelope/abi/resources.js';
import { declaredLevels } from '../../antelope/authority/check.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import { MsigError, RefusedError } from '../../antelope/errors.js';
import { count, excerpt } from '../../antelope/text.js';
import { existing } from '../../chain/directory.js';
import { knownProvider } from '../../chain/known-chains.js';
import { buildTransaction } from '../../chain/transaction.js';
import type { ChainView } from '../../chain/view.js';
import { transactionProposedBy } from '../../msig/actions.js';
import type { Target } from '../../msig/target.js';
import type { Wording } from '../../msig/wording.js';
import { rehearse } from '../../simulate/dry-run.js';
import { planPurchase } from './purchase.js';
import type { Purchase } from './purchase.js';

export interface Shortage {
  resource: 'CPU' | 'NET' | 'RAM';
  account: string;
  /** In microseconds for CPU, and otherwise in bytes. */
  missing: number;
  /** A sentence that says how much is needed, and how much is missing. */
  text: string;
}

export interface ResourceCheck {
  /** Empty if none was found. Without a dry run, the node may still refuse for want of CPU or RAM. */
  shortages: Shortage[];
  /** How the payer could buy what it lacks. */
  purchase?: Purchase;
  /** A sentence on why the payer cannot. */
  whyNoPurchase?: string;
  /** The address of this chain's usual resource provider. It has not been contacted. */
  provider?: string;
}

// These are the default parameters of a chain.
const LEAST_CPU = 100;
const NET_OVERHEAD = 29;
const NET_PER_SIGNATURE = 14;
const RAM_PER_ROW = 112;

async function netOf(view: ChainView, actions: readonly Action[]): Promise<number> {
  const { length } = Serializer.encode({ object: await buildTransaction(view, actions, 0) });
  return 8 * Math.ceil((length + NET_OVERHEAD + NET_PER_SIGNATURE * declaredLevels(actions).length) / 8);
}

/** A dry run that is refused, or is not served, is an answer too. */
const outcomeOf = (error: unknown): MsigError => {
  if (error instanceof MsigError) return error;
  throw error;
};

/** The account that lacks RAM. Without a dry run, only the least that a new proposal takes is known. */
async function ramNeed(
  { view, contract }: Target,
  actions: readonly Action[],
  failure: MsigError,
): Promise<{ account: string; bytes: number; isExact: boolean } | undefined> {
  if (failure instanceof RefusedError) {
    const found = /^account (\S+) has insufficient ram; needs (\d+) bytes has (\d+) bytes/.exec(
      failure.message,
    );
    const [, account, needs, has] = (failure.exception === 'ram_usage_exceeded' && found) || [];
    if (!account) return undefined;
    const { free } = await existing(view, account);
    return { account, bytes: Number(needs) - Number(has) + free.ram, isExact: true };
  }
  const proposed =
    actions.length === 1 && actions[0]?.account.equals(contract) && transactionProposedBy(actions[0]);
  return proposed
    ? { account: proposed.proposer, bytes: proposed.size + RAM_PER_ROW, isExact: false }
    : undefined;
}

function shortageOf(
  resource: Shortage['resource'],
  account: string,
  needed: number,
  free: number,
  degree: string,
): Shortage[] {
  if (needed <= free) return [];
  const amount = (units: number) =>
    resource === 'CPU' ? `${units.toLocaleString('en-US')} µs` : count(units, 'byte');
  const has =
    free > 0
      ? `has ${amount(free)} free`
      : free < 0
        ? `is already ${amount(-free)} over its limit`
        : 'has none free';
  const text = `${account} is short of ${resource} by ${degree}${amount(needed - free)}. This transaction takes ${degree}${amount(needed)}, and ${account} ${has}.`;
  return [{ resource, account, missing: needed - free, text }];
}

/** The first account to authorize the actions pays for CPU and NET. Each contract decides whose RAM it uses. */
export async function checkResources(target: Target, actions: readonly Action[]): Promise<ResourceCheck> {
  const { view } = target;
  const [level] = declaredLevels(actions);
  if (!level) return { shortages: [] };
  const payer = splitLevel(level).actor;
  const [{ free }, net, outcome] = await Promise.all([
    existing(view, payer),
    netOf(view, actions),
    rehearse(view, actions, { payers: [payer] }).catch(outcomeOf),
  ]);
  const measured = outcome instanceof MsigError ? undefined : outcome.cpu;
  const ram = outcome instanceof MsigError ? await ramNeed(target, actions, outcome) : undefined;
  const cpu = measured ?? LEAST_CPU;
  const shortages = [
    ...shortageOf('CPU', payer, cpu, free.cpu, measured ? 'about ' : 'at least '),
    ...shortageOf('NET', payer, net, free.net, 'about '),
    ...(ram
      ? shortageOf(
          'RAM',
          ram.account,
          ram.bytes,
          (await existing(view, ram.account)).free.ram,
          ram.isExact ? '' : 'at least ',
        )
      : []),
  ];
  if (!shortages.some(({ account }) => account === payer)) return { shortages };

  const needed = { cpu, net, ram: ram?.account === payer ? ram.bytes : 0 };
  const plan = await planPurchase(view, level, needed).catch(outcomeOf);
  return {
    shortages,
    provider: knownProvider((await view.info()).chainId),
    purchase: plan instanceof MsigError ? undefined : plan,
    whyNoPurchase:
      plan instanceof RefusedError
        ? `${payer} cannot buy what is missing. The reason is ${excerpt(plan.message, 200)}.`
        : undefined,
  };
}

/** The commands that make the purchase. */
export function purchaseCommands({ actions, signer }: Purchase): string[] {
  return actions.map(({ account, name, data }) => {
    const fields = Serializer.decode({ abi: RESOURCES_ABI, type: String(name), data });
    return `cleos push action ${account} ${name} '${JSON.stringify(fields)}' -p ${signer}`;
  });
}

/** The two ways in which someone else can pay for CPU and NET. */
export function remedies(wording: Wording, provider?: string): string[] {
  return [
    `A resource provider${provider ? `, such as ${provider},` : ''} may pay for CPU and NET, free or for a small fee. Name one with ${wording.provider}.`,
    `To have another account pay for CPU and NET, name it with ${wording.payer}.`,
  ];
}

/** What is missing, and then each way to get it. */
export function shortageAdvice(
  { shortages, purchase, whyNoPurchase, provider }: ResourceCheck,
  wording: Wording,
): string[] {
  const ram = shortages.find(({ resource }) => resource === 'RAM');
  const lacksBandwidth = shortages.some((each) => each !== ram);
  return [
    ...shortages.map(({ text }) => text),
    ...(lacksBandwidth ? remedies(wording, provider) : []),
    ...(ram ? [`Buy ${ram.account} more RAM, or cancel proposals that it no longer needs.`] : []),
    ...(purchase ? [`${purchase.signer} can ${purchase.text}:`, ...purchaseCommands(purchase)] : []),
    ...(whyNoPurchase ? [whyNoPurchase] : []),
  ];
}
