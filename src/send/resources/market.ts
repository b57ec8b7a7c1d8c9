// What RAM and a powerup cost. Each chain sets prices in its own way, so the price is read from a dry run.
import { Bytes, Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { RESOURCES_ABI } from '../../antelope/abi/resources.js';
import { SYSTEM } from '../../antelope/abi/system.js';
import { amountIn, ASSET_SIZE, totals, transferIn } from '../../antelope/tokens.js';
import type { Amount, TokenTransfer } from '../../antelope/tokens.js';
import { refusalOrThrow } from '../../chain/retry.js';
import { ownTokens } from '../../chain/known-chains.js';
import { SYSTEM_TOKEN } from '../../chain/tokens.js';
import type { Trace } from '../../chain/trace.js';
import type { ChainView } from '../../chain/view.js';

/** A contract that sells resources. A wrapper such as core.vaulta is paid in its own token, at one to one. */
export interface Seller {
  contract: string;
  symbol?: string;
}

export interface Order {
  seller: Seller;
  kind: 'ram' | 'powerup';
  payer: string;
  receiver: string;
  bytes?: number;
  /** The maximum cost. Undefined for `buyrambytes`, which pays whatever the price is when it runs. */
  most?: Amount;
}

export async function sellers(view: ChainView): Promise<Seller[]> {
  const wrappers = Object.entries(ownTokens((await view.info()).chainId));
  return [{ contract: SYSTEM }, ...wrappers.map(([symbol, contract]) => ({ contract, symbol }))];
}

/** The symbol of the token that buys RAM. Undefined on a chain without a RAM market. */
function coreSymbol(view: ChainView): Promise<string | undefined> {
  const query = { code: SYSTEM, table: 'rammarket', scope: SYSTEM, json: false };
  // Skip the first 40 bytes, which are the market's supply and its reserve of RAM.
  const parse = ({ rows: [row] }: { rows: string[] }) =>
    amountIn(Bytes.from(row ?? '').array.subarray(40))?.symbol;
  return view.cached('core symbol', () =>
    view.ask('get_table_rows', query, parse).catch((error: unknown) => void refusalOrThrow(error)),
  );
}

/** Whether the transfer uses the token that buys the chain's resources. eosio.token can issue other tokens too. */
export async function isOwnToken(
  view: ChainView,
  { contract, amount: { symbol } }: TokenTransfer,
): Promise<boolean> {
  if (contract === SYSTEM_TOKEN) return symbol === ((await coreSymbol(view)) ?? symbol);
  return (await sellers(view)).some((seller) => seller.contract === contract && seller.symbol === symbol);
}

/** Undefined unless the action buys resources, and has no extra bytes after its last field. */
export function orderIn({ account, name, data }: Action, known: readonly Seller[]): Order | undefined {
  const seller = known.find(({ contract }) => account.equals(contract));
  const type = String(name);
  if (!seller || !RESOURCES_ABI.getActionType(type)) return undefined;
  try {
    const object = Serializer.decode({ abi: RESOURCES_ABI, type, data });
    if (!Serializer.encode({ abi: RESOURCES_ABI, type, object }).equals(data)) return undefined;
    const { payer, receiver, bytes } = Serializer.objectify(object);
    const order = { seller, kind: type === 'powerup' ? type : 'ram', payer, receiver } as const;
    if (type === 'buyrambytes') return { ...order, bytes };
    const most = amountIn(data.array.subarray(-ASSET_SIZE));
    return most && most.units > 0n ? { ...order, most } : undefined;
  } catch {
    return undefined;
  }
}

/** What the payer paid for the top-level action with this index. Undefined unless it paid in exactly one token. */
export function costIn({ actions }: Trace, index: number, payer: string, seller: Seller): Amount | undefined {
  const payments = actions
    .filter(({ root }) => root === index)
    .flatMap(({ action }) => transferIn(action) ?? [])
    // Skip transfers to a wrapper, which only takes back the unspent part of what it advanced.
    .filter(({ from, to }) => from === payer && !(seller.symbol && to === seller.contract));
  const [sum, ...others] = totals(payments, () => '');
  return sum && others.length === 0
    ? { ...sum.amount, symbol: seller.symbol ?? sum.amount.symbol }
    : undefined;
}
