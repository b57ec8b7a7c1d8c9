// Finds a payroll's header row, and the meaning of each column.
import { badInput } from '../../antelope/errors.js';
import type { InputError } from '../../antelope/errors.js';
import { excerpt, listed } from '../../antelope/text.js';
import { note, warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { HEADER_WITHIN, isFilled } from './sheet.js';
import type { Row } from './sheet.js';

// "Name" does not mean `to`, because a person's name can be a stranger's account. "Note" and "Comment" do not mean
// `memo`, because a memo is public.
const HEADINGS = {
  to: /^((to|recipient|receiver|payee|beneficiary|destination|wallet)( account| address)?|account( name)?|address|(pay|send) to|(eos|vaulta|telos|wax|xpr|proton) (account( name)?|wallet|address))$/,
  quantity: /^(quantity|qty|amount|(payment|token|transfer) amount|value|sum)$/,
  symbol: /^((token )?symbol|currency|ticker|asset|coin|unit|währung|devise|moneda|moeda|valuta|waluta)$/,
  memo: /^(memo|message|(payment )?reference|(deposit |destination |memo )?tag)$/,
  from: /^(from( account)?|sender)$/,
  token: /^(token|(token )?contract)$/,
};

export type Field = keyof typeof HEADINGS;

const FIELDS = Object.keys(HEADINGS) as Field[];

export interface Header {
  row: Row;
  /** The index of each field's column. */
  columns: Partial<Record<Field, number>>;
  /** The symbol in a heading such as "Amount (SYS)". */
  symbol?: string;
  messages: DraftMessage[];
}

const WITH_SYMBOL = /^(.{1,20}?) ?(?:\(([A-Z]{1,7})\)| in ([A-Z]{1,7}))$/;

const KEEP_ONE = 'Keep the right column. Delete the others, or rename them to "unused".';

function wordsOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[\s_/:-]+/g, ' ')
    .trim();
}

function fieldOf(heading: string): Field | undefined {
  if (HEADINGS.quantity.test(wordsOf(WITH_SYMBOL.exec(heading)?.[1] ?? ''))) return 'quantity';
  const words = wordsOf(heading);
  return FIELDS.find((field) => HEADINGS[field].test(words));
}

const fieldsIn = ({ cells }: Row): (Field | undefined)[] =>
  cells.map((cell) => (isFilled(cell) ? fieldOf(cell.text) : undefined));

export function isHeader(row: Row): boolean {
  const fields = fieldsIn(row);
  return fields.includes('to') && fields.includes('quantity');
}

const headingWords = (headings: string[]): string =>
  listed(
    headings.map((text) => excerpt(text, 40)),
    20,
  );

function noHeader(rows: readonly Row[]): InputError {
  const filled = (row: Row) => row.cells.filter(isFilled).map(({ text }) => text);
  const row =
    rows.find((each) => fieldsIn(each).some((field) => field === 'to' || field === 'quantity')) ??
    rows.find((each) => filled(each).length > 1) ??
    rows[0];
  if (!row) return badInput('invalid_file', 'The file is empty.');
  const fields = fieldsIn(row);
  const renamings = [
    ...(fields.includes('to') ? [] : [`Rename the column with the recipients' accounts to "to".`]),
    ...(fields.includes('quantity') ? [] : ['Rename the column with the amounts to "quantity".']),
  ];
  return badInput(
    'invalid_file',
    `The file has no header row with a column for the recipient and a column for the amount. Row ${row.number} has ${headingWords(filled(row))}.`,
    [
      ...renamings,
      'If that row is not the header, add a header row at the top. Separate the columns with commas, semicolons or tabs.',
    ],
  );
}

/** If the header has `to` and `quantity`, a heading that is exactly the field's name is preferred to a synonym. */
function columnOf(field: Field, headings: string[], fields: (Field | undefined)[]): number | undefined {
  const all = fields.flatMap((each, i) => (each === field ? i : []));
  const names = headings.map(wordsOf);
  const exact = all.filter((i) => names[i] === field);
  const hasOwnNames = names.includes('to') && names.includes('quantity');
  // Earlier releases ignored synonyms of `memo` and `from` in such a file, and the same file must keep its meaning.
  if (hasOwnNames && exact.length === 0 && (field === 'memo' || field === 'from')) return undefined;
  if (all.length < 2) return all[0];
  if (exact.length > 1) {
    throw badInput('invalid_file', `The column "${field}" appears more than once.`, [KEEP_ONE]);
  }
  if (exact.length === 1 && hasOwnNames) return exact[0];
  throw badInput(
    'invalid_file',
    `The columns ${headingWords(all.map((i) => headings[i] as string))} could each be the column "${field}".`,
    [KEEP_ONE],
  );
}

export function findHeader(rows: readonly Row[]): Header {
  const head = rows.slice(0, HEADER_WITHIN);
  const row = head.find(isHeader);
  if (!row) throw noHeader(head);
  const [headings, fields] = [row.cells.map(({ text }) => text), fieldsIn(row)];
  const columns = Object.fromEntries(FIELDS.map((field) => [field, columnOf(field, headings, fields)]));
  const used = Object.values(columns);
  const unused = headings.flatMap((text, i) => (text && !used.includes(i) ? { text, field: fields[i] } : []));

  // Refuse rather than ignore such a column, because a deposit without its memo can be lost.
  const near = unused.find(({ text }) => /memo|token|contract|^from/i.test(text));
  if (near) {
    throw badInput(
      'invalid_file',
      `The column ${excerpt(near.text)} looks important, but would be ignored.`,
      ['To use the column, rename it to "memo", "from" or "token". To ignore it, rename it to "unused".'],
    );
  }
  // A "Recipient" column may contain people's names, and a name can be a stranger's account.
  const to = headings[columns.to as number] as string;
  const rival = unused.find(
    ({ text }) => /account|wallet|address|user|handle/i.test(text) && !/mail/i.test(text),
  );
  if (rival && !/^to$|(account|wallet|address)$/.test(wordsOf(to))) {
    throw badInput(
      'invalid_file',
      `The recipients' accounts could be in the column ${excerpt(to)} or in ${excerpt(rival.text)}.`,
      ['Rename the column with the accounts to "to", and the other column to "unused".'],
    );
  }
  const messages = unused.flatMap(({ text, field }) => {
    if (!field) {
      return text === rival?.text
        ? warning(
            `The recipients are taken from the column ${excerpt(to)}, and the column ${excerpt(text)} is ignored. Check that ${excerpt(to)} contains the right accounts.`,
          )
        : [];
    }
    return columns[field] === undefined
      ? warning(`The column ${excerpt(text)} is ignored. To use it, rename it to "${field}".`)
      : warning(
          `The column ${excerpt(text)} is ignored, because the file also has the column "${field}". Check that "${field}" contains the right values.`,
        );
  });
  const others = unused.filter(({ field }) => !field).map(({ text }) => text);
  if (others.length > 0) {
    const hint = columns.memo === undefined ? ' To send a column as the memo, rename it to "memo".' : '';
    messages.push(note(`These columns are ignored: ${headingWords(others)}.${hint}`));
  }
  const memo = headings[columns.memo ?? -1];
  if (memo && wordsOf(memo) !== 'memo') {
    messages.push(note(`The column ${excerpt(memo)} is sent as each payment's memo, which anyone can read.`));
  }
  const [, , inBrackets, afterIn] = WITH_SYMBOL.exec(headings[columns.quantity as number] as string) ?? [];
  return { row, columns, symbol: inBrackets ?? afterIn, messages };
}
