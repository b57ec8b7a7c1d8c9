// Plans a transaction in which an account buys the RAM, and rents the CPU and NET, that it is missing.
import { Asset } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { RESOURCES_ABI } from '../../antelope/abi/resources.js';
import { SYSTEM } from '../../antelope/abi/system.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { findAuthorizationProblem } from '../../antelope/authority/declared-permissions.js';
import { abiAction } from '../../antelope/builders.js';
import { RefusedError } from '../../antelope/errors.js';
import { count, excerpt } from '../../antelope/text.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import { parseInteger } from '../../chain/answers.js';
import { requireAccount } from '../../chain/directory.js';
import { refusalOrThrow } from '../../chain/retry.js';
import { balancesOf, SYSTEM_TOKEN } from '../../chain/tokens.js';
import type { ChainView } from '../../chain/view.js';
import { dryRunWithAnyPayer } from '../../simulate/dry-run.js';
import { costIn, sellers } from './market.js';
import type { Seller } from './market.js';

/** A purchase of resources. Send it as a separate transaction, before the transaction that needs the resources. */
export interface Purchase {
  actions: Action[];
  /** The permission that must sign the purchase. It is `active` if the signer's own permission is not allowed to. */
  signer: Level;
  /** What the purchase buys and costs, as a phrase that begins with a verb. */
  text: string;
}

/** CPU in microseconds, and NET and RAM in bytes. */
export interface Amounts {
  cpu: number;
  net: number;
  ram: number;
}

interface Market {
  days: number;
  symbol: string;
  /** The `cpu_frac` that rents one microsecond, and the `net_frac` that rents one byte. */
  fractions: Omit<Amounts, 'ram'>;
}

// The purchase uses resources itself, and a powerup's order is stored in the payer's RAM.
const OWN_USE: Amounts = { cpu: 2000, net: 500, ram: 1000 };
const WHOLE_MARKET = 1e15;
const BLOCKS_IN_A_DAY = 172_800;
const BLOCK_LIMITS = { cpu: 200_000, net: 1_048_576 };
const MAX_SIZES_TRIED = 5;

/** Undefined if the chain has no powerup market, or has not activated it. */
async function powerupMarket(view: ChainView): Promise<Market | undefined> {
  type State = Record<'cpu' | 'net', { weight: string }> & { powerup_days: number; min_powerup_fee: string };
  const query = { code: SYSTEM, table: 'powup.state', scope: '', json: true };
  const [state, weights] = await Promise.all([
    view.readIfServed('get_table_rows', query, ({ rows: [row] }: { rows: State[] }) => {
      const symbol = row && String(Asset.from(row.min_powerup_fee).symbol.code);
      return (
        row && {
          days: parseInteger(row.powerup_days),
          symbol,
          cpu: parseInteger(row.cpu.weight),
          net: parseInteger(row.net.weight),
        }
      );
    }),
    view.read('get_info', {}, (info: Record<string, string>) => info),
  ]);
  if (!state?.symbol || !state.cpu || !state.net) return undefined;
  // An idle chain gives more for the same weight. Assume a busy chain, so that the purchase is always enough.
  const fraction = (kind: 'cpu' | 'net') => {
    const total = Number(weights[`total_${kind}_weight`]) || state[kind];
    return (total / (BLOCK_LIMITS[kind] * BLOCKS_IN_A_DAY)) * (WHOLE_MARKET / state[kind]);
  };
  return {
    days: state.days,
    symbol: state.symbol,
    fractions: { cpu: fraction('cpu'), net: fraction('net') },
  };
}

/** Throws the chain's refusal if the account cannot make this purchase. */
async function pricePurchase(
  view: ChainView,
  level: Level,
  seller: Seller,
  wanted: Amounts,
  market: Market | undefined,
): Promise<Purchase | undefined> {
  const { actor } = splitLevel(level);
  const directory = new Map([[actor, await requireAccount(view, actor)]]);
  const symbol = seller.symbol ?? market?.symbol;
  const balances = market && (await balancesOf(view, seller.symbol ? seller.contract : SYSTEM_TOKEN, actor));
  const balance = balances?.find((each) => each.symbol === symbol && each.units > 0n);
  if (market && !balance) throw new RefusedError(`it has no ${symbol}`);
  // A wrapper takes all of `max_payment` in advance, so keep half of the balance to pay for the RAM.
  const ceiling = balance && {
    ...balance,
    units: balance.units / (wanted.ram > 0 && seller.symbol ? 2n : 1n),
  };

  const build = (signer: Level, size: number, most = ceiling): Action[] => {
    const order = (name: string, fields: object) =>
      abiAction(RESOURCES_ABI, seller.contract, name, signer, { payer: actor, receiver: actor, ...fields });
    const share = (kind: 'cpu' | 'net') => Math.ceil(wanted[kind] * size * (market?.fractions[kind] ?? 0));
    const rent = most && {
      days: market?.days,
      net_frac: share('net'),
      cpu_frac: share('cpu'),
      max_payment: formatAmount(most),
    };
    return [
      ...(wanted.ram > 0 ? [order('buyrambytes', { bytes: wanted.ram })] : []),
      ...(rent ? [order('powerup', rent)] : []),
    ];
  };
  const signer = build(level, 1).some((action) => findAuthorizationProblem(directory, action))
    ? `${actor}@active`
    : level;

  for (let tries = 1, size = 1; ; tries++, size *= 8) {
    const actions = build(signer, size);
    const trace = await dryRunWithAnyPayer(view, actions).catch(refusalOrThrow);
    // The contract refuses a powerup that costs less than its minimum fee.
    if (trace instanceof RefusedError && /below minimum/.test(trace.message) && tries < MAX_SIZES_TRIED) {
      continue;
    }
    if (trace instanceof RefusedError) throw trace;
    const costs = actions.flatMap((_, i) => costIn(trace, i, actor, seller) ?? []);
    if (costs.length < actions.length) return undefined;
    const rent = costs.at(-1) as Amount;
    const cost = totals(
      costs.map((amount) => ({ amount })),
      () => '',
    );
    // Allow up to twice the price, because it can rise before the signer has signed.
    const most = ceiling && (2n * rent.units < ceiling.units ? { ...rent, units: 2n * rent.units } : ceiling);
    const goods = [
      ...(wanted.ram > 0 ? [`buy ${count(wanted.ram, 'byte')} of RAM`] : []),
      ...(market ? [`rent CPU and NET for ${count(market.days, 'day')} with a powerup`] : []),
    ];
    const price = cost.map(({ amount }) => formatAmount(amount)).join(' and ');
    const cap = most ? ` (the powerup costs at most ${formatAmount(most)})` : '';
    return {
      actions: build(signer, size, most),
      signer,
      text: `${goods.join(' and ')}, for about ${price}${cap}`,
    };
  }
}

/**
 * Returns the purchase, or a sentence on why the account cannot make it. Undefined if the chain sells nothing that helps.
 * @param needed The resources of this account that the later transaction uses.
 */
export async function planPurchase(
  view: ChainView,
  level: Level,
  needed: Amounts,
): Promise<Purchase | string | undefined> {
  const { free } = await requireAccount(view, splitLevel(level).actor);
  const lacksBandwidth = needed.cpu > free.cpu || needed.net > free.net;
  const market = lacksBandwidth ? await powerupMarket(view) : undefined;
  const missingRam = needed.ram + (market ? OWN_USE.ram : 0) - free.ram;
  const wanted = {
    cpu: Math.max(0, 2 * needed.cpu + OWN_USE.cpu - free.cpu),
    net: Math.max(0, needed.net + OWN_USE.net - free.net),
    // The contract gives slightly less RAM than requested. A first payment also bills the balance's row to the buyer.
    ram: missingRam > 0 ? Math.ceil(missingRam * 1.01) + 400 : 0,
  };
  // Without CPU and NET, the account could not even send the purchase.
  if (!market && (lacksBandwidth || wanted.ram === 0)) return undefined;
  const reasons: string[] = [];
  for (const seller of await sellers(view)) {
    const outcome = await pricePurchase(view, level, seller, wanted, market).catch(refusalOrThrow);
    if (!(outcome instanceof RefusedError)) return outcome;
    reasons.push(outcome.exception ? `the node says ${excerpt(outcome.message, 200)}` : outcome.message);
  }
  return `${splitLevel(level).actor} cannot buy the missing resources, because ${[...new Set(reasons)].join(', and ')}.`;
}
