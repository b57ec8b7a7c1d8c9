// Exports the action builders from src/, and adds those that only tests need.
import type { Action } from '@wharfkit/antelope';
import { systemAction } from '../src/antelope/abi/system.js';
import { level } from '../src/antelope/builders.js';

export * from '../src/antelope/builders.js';

export function deleteAuth(target: string): Action {
  const { actor: account, permission } = level(target);
  return systemAction('deleteauth', level(`${account}@owner`), { account, permission });
}

export function unlinkAuth(account: string, code: string, type = ''): Action {
  return systemAction('unlinkauth', level(`${account}@owner`), { account, code, type });
}

export function setRamQuota(account: string, ram_bytes: number): Action {
  return systemAction('setalimits', level('eosio'), { account, ram_bytes, net_weight: -1, cpu_weight: -1 });
}
