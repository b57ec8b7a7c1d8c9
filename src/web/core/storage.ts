// What the browser keeps between visits.
import { useEffect, useState } from 'preact/hooks';
import type { Setup } from '../setup.js';

interface Stored {
  /** What the browser's storage held when the value was read or written. */
  text: string;
  value: unknown;
  /** False if the browser had no room for the value, which then lasts only until the page is closed. */
  isKept: boolean;
}

// Every view of a key shares one value, so that work which ends after its view was left cannot undo later changes.
const values = new Map<string, Stored>();
const views = new Set<() => void>();

/** False if the browser stores nothing, or has no room. */
export function remember(key: string, text: string): boolean {
  try {
    localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** Empty if nothing is stored. */
export function remembered(key: string): string {
  try {
    return localStorage.getItem(key) ?? '';
  } catch {
    return '';
  }
}

function parsed<T>(text: string, read: (stored: unknown) => T): T {
  try {
    return read(JSON.parse(text));
  } catch {
    return read(undefined);
  }
}

/**
 * State that outlives the view, and follows the page's other tabs.
 * @param read Gives a valid value, whatever was stored. It may throw for anything but `undefined`.
 */
export function useStored<T>(
  key: string,
  read: (stored: unknown) => T,
): [value: T, update: (change: (last: T) => T) => void, isKept: boolean] {
  function current(): Stored {
    const text = remembered(key);
    if (values.get(key)?.text !== text) values.set(key, { text, value: parsed(text, read), isKept: true });
    return values.get(key) as Stored;
  }
  const [shown, setShown] = useState(current);
  useEffect(() => {
    const follow = () => setShown(current());
    views.add(follow);
    addEventListener('storage', follow);
    follow();
    return () => (views.delete(follow), removeEventListener('storage', follow));
  }, []);
  function update(change: (last: T) => T): void {
    const value = change(current().value as T);
    const isKept = remember(key, JSON.stringify(value));
    // The stored version is now out of date, and must not come back after a reload.
    if (!isKept) remember(key, '');
    values.set(key, { text: remembered(key), value, isKept });
    setShown(current());
    for (const follow of views) follow();
  }
  return [shown.value as T, update, shown.isKept];
}

/** The key of something that belongs to one chain. */
export const keyOn = ({ chain, url }: Setup, name: string): string => `cyber.msig ${name} ${chain ?? url}`;
