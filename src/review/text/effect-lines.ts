// Of the accounts that only receive. Their payments are all among the actions.
import { count, listed } from '../../antelope/text.js';
import type { AccessChange, BalanceChange, Effects } from '../effects/types.js';
import { holderWords, linkWords } from '../words.js';
import { line } from './lines.js';
import type { Line } from './lines.js';

const FEW = 5;

function balanceLines(balances: readonly BalanceChange[], full: boolean): Line[] {
  const isPayer = ({ change, before }: BalanceChange) => before !== null || change.startsWith('-');
  const [payers, others] = [balances.filter(isPayer), balances.filter((each) => !isPayer(each))];
  const shown = [...payers, ...(full || others.length <= FEW ? others : [])];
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
    ? [...lines, line(`${count(others.length, 'other balance')} would rise, as the actions show.`)]
    : lines;
}

function accessLine(change: AccessChange, most: number): Line {
  const { level, link, gains, loses, gains_alone: taking, loses_alone: yielding, locked } = change;
  const parts = [
    ['gains a part', gains],
    ['loses their part', loses],
    ['can then act alone', taking.map(holderWords)],
    ['no longer alone', yielding.map(holderWords)],
  ] as const;
  const words = parts
    .filter(([, names]) => names.length > 0)
    .map(([label, names]) => `${label}: ${listed(names, most)}`);
  const title = link ? `${linkWords(link)} as ${level}` : level;
  return line(`${title}  ${[...words, ...(locked ? ['nobody can meet it'] : [])].join('; ')}`);
}

export function effectLines({ traced, unseen, balances, ram, access }: Effects, full: boolean): Line[] {
  const most = full ? Infinity : FEW;
  const bytes = ram.map(
    ({ account, change }) => `${account} ${change > 0 ? '+' : ''}${count(change, 'byte')}`,
  );
  const calls = listed([...new Set(unseen.map(({ call }) => call))], most);
  const source = traced
    ? ''
    : 'No dry run got to its end, so these are the effects of the listed actions alone. ';
  return [
    ...(unseen.length > 0
      ? [line(`${source}Not seen: whatever ${calls} would send in turn.`, 0, 'warning')]
      : []),
    ...balanceLines(balances, full),
    ...(access ?? []).filter((change) => full || !change.is_new).map((change) => accessLine(change, most)),
    ...(bytes.length > 0 ? [line(`${'RAM'.padEnd(13)}${listed(bytes, most)}`)] : []),
  ];
}
