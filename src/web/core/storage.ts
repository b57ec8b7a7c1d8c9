// What the browser keeps between visits.
import { useEffect, useState } from 'preact/hooks';
import type { Setup } from '../setup.js';

interface Stored {
  /** What the browser's storage held when the value was read or written. */
  text: string;
  value: unknown;
  /** False if the browser had no room for the value, which then lasts only until the page is closed. */
  isStored: boolean;
}

// All views of a key share one value, so work that finishes after its view has closed cannot undo later changes.
const values = new Map<string, Stored>();
const views = new Set<() => void>();

/** Returns false if the browser's storage is disabled or full. */
export function remember(key: string, text: string): boolean {
  try {
    localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** Returns an empty string if nothing is stored. */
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
 * State that is stored in the browser, and kept in step with the page's other tabs.
 * @param read Turns whatever was stored into a valid value. It may throw, except when it is given `undefined`.
 */
export function useStored<T>(
  key: string,
  read: (stored: unknown) => T,
): [value: T, update: (change: (last: T) => T) => void, isStored: boolean] {
  function current(): Stored {
    const text = remembered(key);
    if (values.get(key)?.text !== text) values.set(key, { text, value: parsed(text, read), isStored: true });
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
    const isStored = remember(key, JSON.stringify(value));
    // The stored version is now out of date, and must not come back after a reload.
    if (!isStored) remember(key, '');
    values.set(key, { text: remembered(key), value, isStored });
    setShown(current());
    for (const follow of views) follow();
  }
  return [shown.value as T, update, shown.isStored];
}

/** The storage key for a value that is kept separately for each chain. */
export const chainKey = ({ chain, url }: Setup, name: string): string => `cyber.msig ${name} ${chain ?? url}`;
