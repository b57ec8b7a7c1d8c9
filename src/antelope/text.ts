// Strangers write descriptions, memos, ABIs and a node's messages, so escape all of them before showing them.

// Controls, invisible and bidirectional format characters, line separators, and blanks that are not a space.
const UNSAFE = /(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;

/**
 * Makes a stranger's text safe to print on one line of a terminal. Control, invisible and bidirectional characters
 * become escapes such as `\u001b`. It does not escape HTML.
 *
 * @example
 * ```ts
 * console.log(escapeText(review.description));
 * ```
 */
export function escapeText(text: string): string {
  const unit = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNSAFE, (found) => found.split('').map(unit).join(''));
}

/** Makes JSON safe for a terminal. The extra escapes do not change its value. */
export function escapeJson(json: string): string {
  return json.split('\n').map(escapeText).join('\n');
}

/** Escapes the whole text and puts it in quotes. A quote inside the text cannot end the quotation. */
export function quote(text: string): string {
  return escapeText(JSON.stringify(text));
}

/** Like `quote`, but shortens a long text. Use it to show a rejected value in an error. */
export function excerpt(text: string, most = 80): string {
  return quote(text.length > most ? `${text.slice(0, most)}…` : text);
}

/** Quotes a word for a POSIX shell, unless it needs no quotes. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** `1 byte`, `1,024 bytes`. */
export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `a, b and c`, or `a, b and 7 more`. */
export function listed(items: readonly string[], most = 8): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? '');
}
