// Reads the tables of contracts that work like eosio.token. For any other contract the result is undefined, not an error.
import { Asset, Bytes } from '@wharfkit/antelope';
import { unpackSchema } from '../antelope/codec/abi-book.js';
import { numberOf } from '../antelope/names.js';
import { amountIn, BALANCES_TABLE, hasStandardTransfer } from '../antelope/tokens.js';
import type { Amount } from '../antelope/tokens.js';
import { parseDeployment } from './answers.js';
import { refusalOrThrow } from './retry.js';
import { ownTokens } from './known-chains.js';
import type { ChainView } from './view.js';

export const SYSTEM_TOKEN = 'eosio.token';
const PAGE = 200;

/** The asset at the start of each row. Undefined if there is no such table, or if it has more than one page. */
export function assets(
  view: ChainView,
  code: string,
  table: string,
  scope: string,
): Promise<Amount[] | undefined> {
  const query = { code, table, scope, json: false, limit: PAGE };
  const parse = ({ rows, more }: { rows: string[]; more: boolean }) => {
    const found = rows.flatMap((hex) => amountIn(Bytes.from(hex).array) ?? []);
    return more || found.length < rows.length ? undefined : found;
  };
  return view.cached(`assets ${code} ${table} ${scope}`, () =>
    view.ask('get_table_rows', query, parse).catch((error: unknown) => void refusalOrThrow(error)),
  );
}

export function balancesOf(
  view: ChainView,
  contract: string,
  account: string,
): Promise<Amount[] | undefined> {
  return assets(view, contract, BALANCES_TABLE, String(numberOf(account)));
}

/** Undefined if the contract does not issue that symbol. */
export async function supplyOf(
  view: ChainView,
  contract: string,
  symbol: string,
): Promise<Amount | undefined> {
  return (await assets(view, contract, 'stat', String(Asset.SymbolCode.from(symbol).value)))?.[0];
}

/** False also if the ABI cannot be read. A missing account is not retried, because a proposer can name any account. */
export function isStandardToken(view: ChainView, account_name: string): Promise<boolean> {
  return view.cached(`token ${account_name}`, async () => {
    const deployment = await view.readIfServed('get_raw_abi', { account_name }, parseDeployment);
    return hasStandardTransfer(unpackSchema(deployment?.abi ?? ''));
  });
}

export async function ownTokenContracts(view: ChainView): Promise<string[]> {
  return [SYSTEM_TOKEN, ...Object.values(ownTokens((await view.info()).chainId))];
}

/** The contract that issues this symbol, if the symbol is one of the chain's own tokens. */
export async function ownTokenContract(view: ChainView, symbol: string): Promise<string | undefined> {
  const known = ownTokens((await view.info()).chainId)[symbol];
  return known ?? ((await supplyOf(view, SYSTEM_TOKEN, symbol)) && SYSTEM_TOKEN);
}
