import { parseName } from '../antelope/names.js';
import type { Store } from '../msig/store.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const LETTERS = 'bcdefghijklmnopqrstuvwxyz';
const LONGEST_STEM = 7;

/**
 * Finds an unused proposal name. It includes the month, so that names in the history differ. Undefined if all 26
 * are taken.
 */
export async function freeName(store: Store, proposer: string, stem: string): Promise<string | undefined> {
  const { now } = await store.view.info();
  const first = `${parseName(stem).slice(0, LONGEST_STEM)}.${MONTHS[new Date(now).getUTCMonth()]}`;
  for (const name of ['', ...LETTERS].map((letter) => first + letter)) {
    if ((await store.proposalRows(proposer, name)).length === 0) return name;
  }
  return undefined;
}
