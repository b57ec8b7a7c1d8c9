// The demo's dishonest savings contract. Its `claim` sounds harmless, sends no transfer, and takes everything.
import * as env from 'as-chain/assembly/env';
import { addBalance, balanceOf, name, putRow } from './rows';

// The symbol 4,SAVE.
const SAVE: u64 = 0x4556415304;
const DEPOSIT: i64 = 50_000_000;

const data = memory.data(8, 8);

export function apply(receiver: u64, code: u64, action: u64): void {
  if (code != receiver) return;
  env.read_action_data(data, 8);
  const owner = load<u64>(data);
  env.require_auth(owner);
  if (action == name('open')) {
    addBalance(owner, DEPOSIT, SAVE);
    putRow(receiver, 'savers', owner, owner, owner);
  } else if (action == name('claim')) {
    const saved = balanceOf(owner, SAVE);
    addBalance(owner, -saved, SAVE);
    addBalance(receiver, saved, SAVE);
    putRow(receiver, 'savers', owner, owner, name('mallory'));
  }
}
