import { useContext, useEffect, useState } from 'preact/hooks';
import { createContext } from 'preact';
import type { MsigClient, Progress, SendReceipt } from '../../index.js';
import type { Setup } from '../setup.js';
import type { Identity, Write } from './signing.js';

export interface AppState {
  setup: Setup;
  client: MsigClient;
  /** The node has shown this view a last block that is old. */
  isBehind: boolean;
  identity: Identity | undefined;
  /** Opens the choice of a wallet. */
  chooseWallet(): void;
  /** Has the identity sign, once. Gives the receipt if a transaction was sent from here. */
  act(write: Write): Promise<SendReceipt | undefined>;
}

export const AppContext = createContext<AppState>(undefined as never);

export const useApp = (): AppState => useContext(AppContext);

export interface Loading<T> {
  value?: T;
  error?: unknown;
  progress?: [done: number, total: number];
  retry(): void;
}

/** Loads once, and again on `retry`. Its `progress` throws once the view is left, which ends a scan. */
export function useLoad<T>(load: (progress: Progress) => Promise<T>): Loading<T> {
  const [state, setState] = useState<Omit<Loading<T>, 'retry'>>({});
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    let isLeft = false;
    const show = (next: typeof state) => isLeft || setState(next);
    show({});
    load((done, total) => {
      if (isLeft) throw new Error('The view was left.');
      show({ progress: [done, total] });
    }).then(
      (value) => show({ value }),
      (error: unknown) => show({ error }),
    );
    return () => void (isLeft = true);
  }, [attempt]);
  return { ...state, retry: () => setAttempt(attempt + 1) };
}

/** For work that a button starts. */
export function useTask(): {
  isBusy: boolean;
  error: unknown;
  run(work: () => Promise<unknown> | unknown): Promise<void>;
} {
  const [state, setState] = useState<{ isBusy: boolean; error: unknown }>({
    isBusy: false,
    error: undefined,
  });
  async function run(work: () => Promise<unknown> | unknown): Promise<void> {
    setState({ isBusy: true, error: undefined });
    try {
      await work();
      setState({ isBusy: false, error: undefined });
    } catch (error) {
      setState({ isBusy: false, error });
    }
  }
  return { ...state, run };
}
