// Whether the accounts that pay for a transaction have the CPU, NET and RAM that it takes.
import { Name, Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { RESOURCES_ABI } from '../../antelope/abi/resources.js';
import { declaredLevels } from '../../antelope/authority/check.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import { MsigError, RefusedError } from '../../antelope/errors.js';
import { count } from '../../antelope/text.js';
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
  /** How the payer, or else a signer, could buy what it lacks. */
  purchase?: Purchase;
  /** A sentence on why it cannot. */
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
  const has = free > 0 ? `has ${amount(free)} free` : `is already ${amount(-free)} over its limit`;
  const text =
    free === 0
      ? `${account} is short of ${resource}: it has none free, and this transaction takes ${degree}${amount(needed)}.`
      : `${account} is short of ${resource} by ${degree}${amount(needed - free)}. This transaction takes ${degree}${amount(needed)}, and ${account} ${has}.`;
  return [{ resource, account, missing: needed - free, text }];
}

/** A node checks the payer's limits at the end, so a transaction can rent or stake what it needs itself. */
function givesBandwidth({ name, data }: Action, payer: string): boolean {
  const receiver = data.array.subarray(8, 16);
  return (
    ['powerup', 'delegatebw'].includes(String(name)) &&
    Serializer.encode({ object: Name.from(payer) }).equals(receiver)
  );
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
  const shortages: Shortage[] = [];
  if (!actions.some((action) => givesBandwidth(action, payer))) {
    shortages.push(...shortageOf('CPU', payer, cpu, free.cpu, measured ? 'about ' : 'at least '));
    shortages.push(...shortageOf('NET', payer, net, free.net, 'about '));
  }
  if (ram) {
    const holder = await existing(view, ram.account);
    shortages.push(
      ...shortageOf('RAM', ram.account, ram.bytes, holder.free.ram, ram.isExact ? '' : 'at least '),
    );
  }
  const buyer = declaredLevels(actions).find((each) =>
    shortages.some(({ account }) => account === splitLevel(each).actor),
  );
  if (!buyer) return { shortages };

  const needed = { cpu, net, ram: ram?.account === splitLevel(buyer).actor ? ram.bytes : 0 };
  const plan = await planPurchase(view, buyer, needed).catch((error: unknown) => void outcomeOf(error));
  const provider = knownProvider((await view.info()).chainId);
  return {
    shortages,
    provider,
    ...(typeof plan === 'string' ? { whyNoPurchase: plan } : { purchase: plan }),
  };
}

/** It is one transaction, since RAM and a powerup may each need the other. */
export function purchaseCommand({ actions }: Purchase): string {
  const readable = actions.map(({ account, name, authorization, data }) => ({
    account,
    name,
    authorization,
    data: Serializer.decode({ abi: RESOURCES_ABI, type: String(name), data }),
  }));
  return `cleos push transaction '${JSON.stringify({ actions: readable })}'`;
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
    ...(ram
      ? [
          `Buy ${ram.account} more RAM. If it has proposals that it no longer needs, cancelling them also frees some.`,
        ]
      : []),
    ...(ram && !lacksBandwidth && (purchase || whyNoPurchase)
      ? [`Some resource providers sell RAM too. Name one with ${wording.provider}.`]
      : []),
    ...(purchase ? [`${purchase.signer} can ${purchase.text}:`, purchaseCommand(purchase)] : []),
    ...(whyNoPurchase ? [whyNoPurchase] : []),
  ];
}
