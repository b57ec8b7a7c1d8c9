// Checks whether the accounts that pay for a transaction have the CPU, NET and RAM that it needs.
import { Name, Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { ROW_OVERHEAD } from '../../antelope/ram.js';
import { RESOURCES_ABI } from '../../antelope/abi/resources.js';
import { declaredLevels } from '../../antelope/authority/check.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import { MsigError, RefusedError } from '../../antelope/errors.js';
import { count } from '../../antelope/text.js';
import { requireAccount } from '../../chain/directory.js';
import { knownProvider } from '../../chain/known-chains.js';
import { buildTransaction } from '../../chain/transaction.js';
import type { ChainView } from '../../chain/view.js';
import { transactionProposedBy } from '../../msig/actions.js';
import type { MsigContext } from '../../msig/context.js';
import type { Wording } from '../../msig/wording.js';
import { dryRunWithAnyPayer } from '../../simulate/dry-run.js';
import { planPurchase } from './purchase.js';
import type { Purchase } from './purchase.js';

/** A resource of which an account has too little for a transaction. */
export interface Shortage {
  resource: 'CPU' | 'NET' | 'RAM';
  /** The account that is billed for the resource. For RAM, it may not be the signer. */
  account: string;
  /** In microseconds for CPU, and otherwise in bytes. */
  missing: number;
  /** A sentence that says how much is needed, and how much is missing. */
  text: string;
}

export interface ResourceCheck {
  /** Empty if no shortage was found. If no dry run was possible, the node may still refuse for lack of CPU or RAM. */
  shortages: Shortage[];
  /** A transaction with which the payer, or otherwise a signer, could buy the missing resources. */
  purchase?: Purchase;
  /** A sentence that says why the account cannot buy them. */
  whyNoPurchase?: string;
  /** The address of this chain's usual resource provider. It has not been contacted. */
  provider?: string;
}

// These are the default parameters of a chain.
const LEAST_CPU = 100;
const NET_OVERHEAD = 29;
const NET_PER_SIGNATURE = 14;

async function netOf(view: ChainView, actions: readonly Action[]): Promise<number> {
  const { length } = Serializer.encode({ object: await buildTransaction(view, actions, 0) });
  return 8 * Math.ceil((length + NET_OVERHEAD + NET_PER_SIGNATURE * declaredLevels(actions).length) / 8);
}

/** Returns a dry run's error as a value, because the check can go on if the dry run is refused or not served. */
const outcomeOf = (error: unknown): MsigError => {
  if (error instanceof MsigError) return error;
  throw error;
};

/**
 * The account that may be short of RAM, and how much it needs. Without a dry run, we know only the minimum that a new
 * proposal needs.
 */
async function ramNeed(
  { view, contract }: MsigContext,
  actions: readonly Action[],
  failure: MsigError,
): Promise<{ account: string; bytes: number; isExact: boolean } | undefined> {
  if (failure instanceof RefusedError) {
    const found = /^account (\S+) has insufficient ram; needs (\d+) bytes has (\d+) bytes/.exec(
      failure.message,
    );
    const [, account, needs, has] = (failure.exception === 'ram_usage_exceeded' && found) || [];
    if (!account) return undefined;
    const { free } = await requireAccount(view, account);
    return { account, bytes: Number(needs) - Number(has) + free.ram, isExact: true };
  }
  const proposed =
    actions.length === 1 && actions[0]?.account.equals(contract) && transactionProposedBy(actions[0]);
  return proposed
    ? { account: proposed.proposer, bytes: proposed.size + ROW_OVERHEAD, isExact: false }
    : undefined;
}

function shortageOf(
  resource: Shortage['resource'],
  account: string,
  needed: number,
  free: number,
  qualifier: string,
): Shortage[] {
  if (needed <= free) return [];
  const amount = (units: number) =>
    resource === 'CPU' ? `${units.toLocaleString('en-US')} µs` : count(units, 'byte');
  const has = free > 0 ? `has ${amount(free)} free` : `is already ${amount(-free)} over its limit`;
  const text =
    free === 0
      ? `${account} is short of ${resource}. This transaction needs ${qualifier}${amount(needed)}, and ${account} has none free.`
      : `${account} is short of ${resource} by ${qualifier}${amount(needed - free)}. This transaction needs ${qualifier}${amount(needed)}, and ${account} ${has}.`;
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
export async function checkResources(
  context: MsigContext,
  actions: readonly Action[],
): Promise<ResourceCheck> {
  const { view } = context;
  const [level] = declaredLevels(actions);
  if (!level) return { shortages: [] };
  const payer = splitLevel(level).actor;
  const [{ free }, net, outcome] = await Promise.all([
    requireAccount(view, payer),
    netOf(view, actions),
    dryRunWithAnyPayer(view, actions, { payers: [payer] }).catch(outcomeOf),
  ]);
  const measured = outcome instanceof MsigError ? undefined : outcome.cpu;
  const ram = outcome instanceof MsigError ? await ramNeed(context, actions, outcome) : undefined;
  const cpu = measured ?? LEAST_CPU;
  const shortages: Shortage[] = [];
  if (!actions.some((action) => givesBandwidth(action, payer))) {
    shortages.push(...shortageOf('CPU', payer, cpu, free.cpu, measured ? 'about ' : 'at least '));
    shortages.push(...shortageOf('NET', payer, net, free.net, 'about '));
  }
  if (ram) {
    const billed = await requireAccount(view, ram.account);
    shortages.push(
      ...shortageOf('RAM', ram.account, ram.bytes, billed.free.ram, ram.isExact ? '' : 'at least '),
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

/** The `cleos` command for a purchase. It is one transaction, because buying RAM needs CPU, and a powerup needs RAM. */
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
    `A resource provider${provider ? `, such as ${provider},` : ''} may pay for CPU and NET, for free or for a small fee. Name a provider with ${wording.provider}.`,
    `Alternatively, a different account can pay for CPU and NET if it also signs. Name that account with ${wording.payer}.`,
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
          `Buy more RAM for ${ram.account}. If that account has proposals that it no longer needs, cancelling them also frees RAM.`,
        ]
      : []),
    ...(ram && !lacksBandwidth && (purchase || whyNoPurchase)
      ? [`Some resource providers also sell RAM. Name a provider with ${wording.provider}.`]
      : []),
    ...(purchase
      ? [
          `${purchase.signer} can ${purchase.text}. Run this command, with cleos pointed at your node:`,
          purchaseCommand(purchase),
        ]
      : []),
    ...(whyNoPurchase ? [whyNoPurchase] : []),
  ];
}
