// Lists what a proposal sets and pays, in a form that can be compared between proposals. Nothing here calls a node.
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../../antelope/abi/system.js';
import { changeOf } from '../../antelope/authority/changes.js';
import type { AuthorityChange } from '../../antelope/authority/changes.js';
import { lacksAuthority } from '../../antelope/authority/needed-account.js';
import { linkWords } from '../../antelope/authority/permissions.js';
import { formatAmount, transferIn } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { withInnerActions } from '../../antelope/wrappers.js';

/** A permission, link, code or ABI that an action sets. The chain keeps only the last version of each. */
export interface Setting {
  kind: 'permission' | 'link' | 'code' | 'abi';
  account: string;
  /** Names what is set, such as "the code of alice". Two settings overwrite each other if their words are equal. */
  words: string;
  change?: AuthorityChange;
}

export interface Payment extends TokenTransfer {
  /** The amount and the two accounts. */
  words: string;
  /** Equal for two payments that differ only in their memos, or not at all. */
  key: string;
  /** Like `key`, but the memos must match too, apart from capitals, spaces and punctuation. */
  keyWithMemo: string;
}

/** What a proposal would set and pay. `action` is the number of the proposal's action that does so, counted from 1. */
export interface PlannedEffects {
  settings: (Setting & { action: number })[];
  payments: (Payment & { action: number })[];
}

export function settingsIn(action: Action): Setting[] {
  const [code, abi] = [systemData('setcode', action), systemData('setabi', action)];
  if (code) return [{ kind: 'code', account: String(code.account), words: `the code of ${code.account}` }];
  if (abi) return [{ kind: 'abi', account: String(abi.account), words: `the ABI of ${abi.account}` }];
  const change = changeOf(action);
  if (!change || change.kind === 'privilege') return [];
  const { account } = change;
  if (change.kind === 'link') {
    return [{ kind: 'link', account, words: `the link of ${account} for ${linkWords(change.link)}`, change }];
  }
  const levels = change.kind === 'permission' ? [change.level] : [`${account}@owner`, `${account}@active`];
  return levels.map((level) => ({ kind: 'permission', account, words: `the permission ${level}`, change }));
}

function paymentOf(transfer: TokenTransfer): Payment {
  const { contract, from, to, amount, memo } = transfer;
  const words = `${formatAmount(amount)} from ${from} to ${to}`;
  // A separator between two digits is kept, because invoice 1-12 is not invoice 11-2.
  const plainMemo = memo
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .replace(/(?<!\d) | (?!\d)/g, '');
  return {
    ...transfer,
    words,
    key: `${contract} ${words}`,
    keyWithMemo: `${contract} ${words} ${plainMemo}`,
  };
}

export const authorityChangesIn = ({ settings }: PlannedEffects): AuthorityChange[] =>
  settings.flatMap(({ change }) => change ?? []);

export function plannedEffectsOf(actions: readonly Action[]): PlannedEffects {
  const plan: PlannedEffects = { settings: [], payments: [] };
  for (const [index, listed] of actions.entries()) {
    for (const inner of withInnerActions(listed).filter((each) => !lacksAuthority(each))) {
      const [transfer, action] = [transferIn(inner), index + 1];
      if (transfer) plan.payments.push({ ...paymentOf(transfer), action });
      // An account can be created only once, so a second proposal to create it would fail and overwrite nothing.
      const settings = settingsIn(inner).filter(({ change }) => change?.kind !== 'account');
      plan.settings.push(...settings.map((setting) => ({ ...setting, action })));
    }
  }
  return plan;
}
