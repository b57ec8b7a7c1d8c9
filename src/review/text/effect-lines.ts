import { linkWords } from '../../antelope/authority/permissions.js';
import { count, listed } from '../../antelope/text.js';
import type { AccessChange, BalanceChange, Effects } from '../effects/types.js';
import { holderWords } from '../words.js';
import { line } from './lines.js';
import type { Line } from './lines.js';
import { caveatsOf, shownRows } from './row-changes.js';

// The short review shows this many rising balances, and this many names in a list.
const FEW = 5;
export const MOST_ROWS = 20;

/** The balances that do not rise, which are always shown, and those that do. */
export function splitBalances(balances: readonly BalanceChange[]): [BalanceChange[], BalanceChange[]] {
  const rises = ({ change }: BalanceChange) => /^[\d.]*[1-9]/.test(change);
  return [balances.filter((each) => !rises(each)), balances.filter(rises)];
}

function balanceLines(balances: readonly BalanceChange[], full: boolean): Line[] {
  const [falling, rising] = splitBalances(balances);
  const shown = [...falling, ...(full || rising.length <= FEW ? rising : [])];
  const lines = shown.map(({ account, contract, change, before, after }) => {
    const balance =
      before === null
        ? ''
        : after === null
          ? `, from a balance of ${before}`
          : `, balance ${before} -> ${after}`;
    return line(`${account.padEnd(13)}${change.startsWith('-') ? '' : '+'}${change} (${contract})${balance}`);
  });
  return shown.length < balances.length
    ? [...lines, line(`${count(rising.length, 'other balance')} would rise.`)]
    : lines;
}

function rowLines(effects: Effects, full: boolean): Line[] {
  const rows = shownRows(effects, full);
  const shown = full ? rows : rows.slice(0, MOST_ROWS);
  const rest = rows.length - shown.length;
  return [
    ...shown.flatMap(({ title, fields }) => [line(title), ...fields.map((field) => line(field, 2))]),
    ...(rest > 0 ? [line(`and ${count(rest, 'more row')}, which the full review shows`, 0, 'warning')] : []),
  ];
}

function accessLine(change: AccessChange, most: number): Line {
  const { level, link, gains, loses, gains_alone, loses_alone, locked } = change;
  const parts = [
    ['new signers', gains],
    ['removed signers', loses],
    ['can then act alone', gains_alone.map(holderWords)],
    ['can no longer act alone, or must wait longer', loses_alone.map(holderWords)],
  ] as const;
  const words = parts
    .filter(([, names]) => names.length > 0)
    .map(([label, names]) => `${label}: ${listed(names, most)}`);
  const title = link ? `${linkWords(link)} as ${level}` : level;
  return line(`${title}  ${[...words, ...(locked ? ['nobody can meet its threshold'] : [])].join('; ')}`);
}

export function effectLines(effects: Effects, full: boolean): Line[] {
  const { balances, ram, access } = effects;
  const most = full ? Infinity : FEW;
  const bytes = ram.map(
    ({ account, change }) => `${account} ${change > 0 ? '+' : ''}${count(change, 'byte')}`,
  );
  return [
    ...caveatsOf(effects, most).map((text) => line(text, 0, 'warning')),
    ...balanceLines(balances, full),
    ...rowLines(effects, full),
    ...(access ?? []).filter((change) => full || !change.is_new).map((change) => accessLine(change, most)),
    ...(bytes.length > 0 ? [line(`${'RAM'.padEnd(13)}${listed(bytes, most)}`)] : []),
  ];
}
