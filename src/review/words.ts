// Phrases that the findings and the text share.
import { linkWords, splitLevel } from '../antelope/authority/permissions.js';
import { listed } from '../antelope/text.js';
import { formatDuration } from '../antelope/time.js';
import type { AccessChange, Holder } from './effects/types.js';

export function holderWords({ kind, name, wait, through }: Holder): string {
  const accounts = through.length > 0 ? ` (which signs for ${listed(through)})` : '';
  const who = {
    account: name,
    contract: `the code of ${name}`,
    key: `the key ${name}${accounts}`,
    anyone: 'anyone',
  }[kind];
  return wait > 0 ? `${who} (after a wait of ${formatDuration(wait)})` : who;
}

/** What the permission or the permission link allows, as words that can follow "can". */
export function accessWords({ level, link }: AccessChange): string {
  return link ? `sign as ${splitLevel(level).actor} for ${linkWords(link)}` : `act as ${level}`;
}
