// What the browser keeps between visits.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Setup } from '../setup.js';

// What the browser had no room for is kept here, until the page is closed.
const unstored = new Map<string, string>();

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
 * State that outlives the view, and follows the page's other tabs. `isKept` is false once the browser has refused to store it.
 * @param read Gives a valid value, whatever was stored. It may throw for anything but `undefined`.
 */
export function useStored<T>(
  key: string,
  read: (stored: unknown) => T,
): [value: T, update: (change: (last: T) => T) => void, isKept: boolean] {
  const load = () => parsed(unstored.get(key) ?? remembered(key), read);
  const [value, setValue] = useState(load);
  const latest = useRef(value);
  useEffect(() => {
    const follow = (event: StorageEvent) => event.key === key && setValue((latest.current = load()));
    addEventListener('storage', follow);
    return () => removeEventListener('storage', follow);
  }, []);
  function update(change: (last: T) => T): void {
    setValue((latest.current = change(latest.current)));
    const text = JSON.stringify(latest.current);
    if (remember(key, text)) return void unstored.delete(key);
    unstored.set(key, text);
    // After a reload, an older version would pass for the last one.
    remember(key, '');
  }
  return [value, update, !unstored.has(key)];
}

/** The key of something that belongs to one chain. */
export const keyOn = ({ chain, url }: Setup, name: string): string => `cyber.msig ${name} ${chain ?? url}`;
