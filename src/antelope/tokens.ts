// Amounts and transfers of tokens that work like eosio.token.
import { ABIDecoder, Name } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { hasLayout } from './codec/action-data.js';
import type { Schema } from './codec/schema.js';

export interface Amount {
  units: bigint;
  precision: number;
  symbol: string;
}

export interface TokenTransfer {
  contract: string;
  from: string;
  to: string;
  amount: Amount;
  memo: string;
}

export const BALANCES_TABLE = 'accounts';
export const ASSET_SIZE = 16;

/** Undefined unless the bytes begin with an asset that has a valid symbol. */
export function amountIn(bytes: Uint8Array): Amount | undefined {
  if (bytes.length < ASSET_SIZE) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const symbol = String.fromCharCode(...bytes.subarray(9, ASSET_SIZE)).replace(/\0+$/, '');
  const precision = view.getUint8(8);
  return /^[A-Z]+$/.test(symbol) ? { units: view.getBigInt64(0, true), precision, symbol } : undefined;
}

export function formatAmount({ units, precision, symbol }: Amount): string {
  const digits = String(units < 0n ? -units : units).padStart(precision + 1, '0');
  const point = digits.length - precision;
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${precision > 0 ? '.' : ''}${digits.slice(point)} ${symbol}`;
}

/** Reads an amount as a node prints it. Undefined for any other text. */
export function parseAmount(text: string): Amount | undefined {
  const [, whole, decimals = '', symbol = ''] =
    /^(-?\d{1,19})(?:\.(\d{1,18}))? ([A-Z]{1,7})$/.exec(text) ?? [];
  return whole ? { units: BigInt(whole + decimals), precision: decimals.length, symbol } : undefined;
}

/** Adds up the amounts for each key and symbol. The sums are in order of first appearance. */
export function totals<T extends { amount: Amount }>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const sums = new Map<string, T>();
  for (const item of items) {
    const key = `${keyOf(item)} ${item.amount.precision},${item.amount.symbol}`;
    const units = (sums.get(key)?.amount.units ?? 0n) + item.amount.units;
    sums.set(key, { ...(sums.get(key) ?? item), amount: { ...item.amount, units } });
  }
  return [...sums.values()];
}

/** Whether the ABI declares `transfer` exactly as eosio.token does. An NFT's `transfer` has different fields. */
export function hasStandardTransfer(schema: Schema | undefined): boolean {
  const type = schema?.actionType('transfer');
  if (!schema || type === undefined || !hasLayout(schema, type, ['name', 'name', 'asset', 'string'])) {
    return false;
  }
  const shape = schema.shapeOf(type);
  return shape.kind === 'struct' && shape.fields.map(({ name }) => name).join() === 'from,to,quantity,memo';
}

/** Reads a transfer as a standard token would, without the ABI, so that extra bytes cannot hide the transfer. */
export function transferIn({ account, name, data }: Action): TokenTransfer | undefined {
  if (!name.equals('transfer') || data.length <= 16 + ASSET_SIZE) return undefined;
  const decoder = new ABIDecoder(data.array);
  const [from, to] = [String(Name.fromABI(decoder)), String(Name.fromABI(decoder))];
  const amount = amountIn(decoder.readArray(ASSET_SIZE));
  let memo = '';
  try {
    memo = new TextDecoder().decode(decoder.readArray(decoder.readVaruint32()));
  } catch {
    // The contract may read the memo's length differently, so the transfer still counts without a memo.
  }
  // No token pays a negative amount, and counting one would offset a real payment.
  if (!amount || amount.units < 0n) return undefined;
  return { contract: String(account), from, to, amount, memo };
}

export const hasMemo = ({ memo }: TokenTransfer): boolean => memo.trim() !== '';
