import { castTransactions, deploymentTransactions } from '../src/demo/cast.js';
import { call } from './chain.js';
import type { Chain } from './chain.js';
import type { Contract } from './contracts.js';

/** Creates the demo's accounts, such as `alice` and `multisig`, and deploys each of the given contracts. */
export async function setUpStory(chain: Chain, contracts: Record<string, Contract>): Promise<void> {
  const key = chain.key.toPublic();
  const deployments = Object.entries(contracts).flatMap((entry) => deploymentTransactions(key, ...entry));
  for (const actions of [...castTransactions(key), ...deployments]) await chain.push(actions);
}

/** Returns the balance in tokens, such as 12.5, and not in the smallest unit. */
export async function balanceOf(chain: Chain, account: string, token = 'eosio.token'): Promise<number> {
  const { rows } = await call(chain.provider, 'get_table_rows', {
    code: token,
    scope: account,
    table: 'accounts',
    json: true,
  });
  return parseFloat(rows[0]?.balance ?? '0');
}
