// Finds out which multisig actions the connected permission may sign, so that the page offers only buttons that can work.
import { useEffect } from 'preact/hooks';
import type { JSX } from 'preact';
import { NodeError } from '../../index.js';
import type { AllowedSigners } from '../../index.js';
import { useApp, useLoad } from '../core/context.js';
import { Problem, Waiting } from '../ui/basics.js';

type Action = keyof AllowedSigners;

const RETRY_MS = 4000;

export interface Allowed {
  /** Also false while the answer is not known. */
  may(action: Action): boolean;
  /** A hint that names a permission that may sign the action. Null if the connected permission may sign it. */
  whyNot(action: Action, verb: string): JSX.Element | null;
  /** Shown while the permissions are read, or if they could not be. */
  status: JSX.Element | null;
}

export function useAllowed(): Allowed {
  const { client, identity } = useApp();
  const level = identity?.level ?? '';
  const { value, error, retry } = useLoad(async () => (level ? client.allowedSigners(level) : null), [level]);
  // A review reloads by itself after an outage, so its buttons must do the same.
  useEffect(() => {
    const timer = error instanceof NodeError ? setTimeout(retry, RETRY_MS) : undefined;
    return () => clearTimeout(timer);
  }, [error]);
  const may = (action: Action) => value?.[action].includes(level) ?? false;
  return {
    may,
    whyNot(action, verb) {
      if (!value || may(action)) return null;
      const able = value[action];
      // `owner` can sign everything, and should be used only when nothing else can.
      const advised = able.length > 1 ? able.slice(0, -1) : able;
      return (
        <p class="quiet">{`${level} is not allowed to ${verb}. Connect as ${advised.join(' or ')} to do that.`}</p>
      );
    },
    status: error ? (
      <Problem error={error} retry={retry} />
    ) : value === undefined ? (
      <Waiting text={`Checking which actions ${level} may sign`} />
    ) : null,
  };
}
