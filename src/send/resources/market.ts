// What RAM and a powerup cost. Chains price them in their own ways, so the price is read from a dry run.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { RESOURCES_ABI } from '../../antelope/abi/resources.js';
import { SYSTEM } from '../../antelope/abi/system.js';
import { amountIn, ASSET_SIZE, totals, transferIn } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import { ownTokens } from '../../chain/known-chains.js';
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
  /** The most that it can cost. Undefined for `buyrambytes`, which pays the price of the moment. */
  most?: Amount;
}

export async function sellers(view: ChainView): Promise<Seller[]> {
  const wrappers = Object.entries(ownTokens((await view.info()).chainId));
  return [{ contract: SYSTEM }, ...wrappers.map(([symbol, contract]) => ({ contract, symbol }))];
}

/** Undefined unless the action buys resources, and holds nothing after its last field. */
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

/** What the payer paid for the listed action with this index. Undefined unless it paid in exactly one token. */
export function costIn({ actions }: Trace, index: number, payer: string, seller: Seller): Amount | undefined {
  const payments = actions
    .filter(({ root }) => root === index)
    .flatMap(({ action }) => transferIn(action) ?? [])
    // A wrapper takes back what it advanced and was not spent.
    .filter(({ from, to }) => from === payer && !(seller.symbol && to === seller.contract));
  const [sum, ...others] = totals(payments, () => '');
  return sum && others.length === 0
    ? { ...sum.amount, symbol: seller.symbol ?? sum.amount.symbol }
    : undefined;
}
