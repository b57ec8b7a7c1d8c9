import { useContext, useEffect, useMemo, useState } from 'preact/hooks';
import { createContext } from 'preact';
import type { MsigClient, Progress } from '../../index.js';
import type { Setup } from '../setup.js';
import type { Identity, Outcome, TransactionPlan } from './signing.js';

export interface AppState {
  setup: Setup;
  client: MsigClient;
  /** True if the node's head block was old when this view read it. */
  isBehind: boolean;
  identity: Identity | undefined;
  /** Opens the "Connect a wallet" dialog. */
  chooseWallet(): void;
  /** Opens the signing dialog, and asks the connected identity to sign the transaction. */
  requestSignature(plan: TransactionPlan): Promise<Outcome>;
}

export const AppContext = createContext<AppState>(undefined as never);

export const useApp = (): AppState => useContext(AppContext);

export interface Loading<T> {
  value?: T;
  error?: unknown;
  progress?: [done: number, total: number];
  retry(): void;
}

/**
 * Loads once, and again on `retry` or when an input changes. It never returns a result for earlier inputs.
 * The `progress` callback throws after the user has left the view, which stops a running scan.
 */
export function useLoad<T>(
  load: (progress: Progress) => Promise<T>,
  inputs: readonly unknown[] = [],
  pause = 0,
): Loading<T> {
  const [attempt, setAttempt] = useState(0);
  const round = useMemo(() => ({}), [attempt, ...inputs]);
  const [state, setState] = useState<Omit<Loading<T>, 'retry'> & { round?: object }>({});
  useEffect(() => {
    let hasLeft = false;
    const show = (next: typeof state) => hasLeft || setState({ ...next, round });
    const start = async () =>
      load((done, total) => {
        if (hasLeft) throw new Error('The view was left.');
        show({ progress: [done, total] });
      });
    const timer = setTimeout(
      () =>
        start().then(
          (value) => show({ value }),
          (error: unknown) => show({ error }),
        ),
      state.round ? pause : 0,
    );
    return () => ((hasLeft = true), clearTimeout(timer));
  }, [round]);
  const { value, error, progress } = state.round === round ? state : ({} as typeof state);
  return { value, error, progress, retry: () => setAttempt((last) => last + 1) };
}

const TYPING_PAUSE_MS = 350;

/** Like `useLoad`, for a name that is being typed. It loads only when the typing pauses, and never for an empty name. */
export function useLookup<T>(
  name: string,
  load: () => Promise<T>,
  inputs: readonly unknown[] = [],
): Loading<T> {
  return useLoad(
    () => (name.trim() ? load() : Promise.resolve(undefined as T)),
    [name, ...inputs],
    TYPING_PAUSE_MS,
  );
}

/** Tracks work that a button starts. The error is cleared when an input changes, because it may no longer be true. */
export function useTask(inputs: readonly unknown[] = []): {
  isBusy: boolean;
  error: unknown;
  run(work: () => Promise<unknown> | unknown): Promise<void>;
} {
  const [state, setState] = useState<{ isBusy: boolean; error: unknown }>({
    isBusy: false,
    error: undefined,
  });
  useEffect(() => setState((last) => (last.error ? { ...last, error: undefined } : last)), inputs);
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
