// Descriptions, memos, ABIs and a node's messages are all a stranger's text.

// Controls, invisible and bidirectional format characters, line separators, and blanks that are not a space.
const UNSAFE = /(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;

/** Makes text safe for one line of a terminal, by writing what is unsafe as JSON would: `\u001b`. */
export function escapeText(text: string): string {
  const unit = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNSAFE, (found) => found.split('').map(unit).join(''));
}

/** Escapes more than JSON must, which leaves the value the same and a terminal unharmed. */
export function escapeJson(json: string): string {
  return json.split('\n').map(escapeText).join('\n');
}

/** The whole text, escaped and in quotes that it cannot close. */
export function quote(text: string): string {
  return escapeText(JSON.stringify(text));
}

/** As much of a rejected value as an error needs. */
export function excerpt(text: string, most = 80): string {
  return quote(text.length > most ? `${text.slice(0, most)}…` : text);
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
