// Turns the steps into actions. Each step starts from the state that the earlier steps would leave.
import type { Action } from '@wharfkit/antelope';
import { useMemo, useRef, useState } from 'preact/hooks';
import { InputError } from '../../index.js';
import type { DraftedStep, StepRequest } from '../../index.js';
import { useApp, useLoad } from '../core/context.js';
import type { Loading } from '../core/context.js';
import { newStep } from './draft.js';
import type { FormKind, Step, Values } from './draft.js';
import { FORMS, requestOf } from './forms/all.js';

export interface Drafted extends Omit<Loading<DraftedStep[]>, 'value'> {
  /** The results of the steps that have been checked so far, in order. */
  results: DraftedStep[];
  /** Drafts these steps. Earlier results are reused unless `ignoreCache` is set. */
  check(steps: readonly Step[], ignoreCache?: boolean): Promise<DraftedStep[]>;
  /** Makes a step from a form's values, to follow the `earlier` steps. Throws if the step cannot be drafted. */
  stepAfter(earlier: readonly Step[], kind: FormKind, values: Values): Promise<Step>;
}

export const actionsIn = (results: readonly DraftedStep[]): Action[] =>
  results.flatMap((each) => ('actions' in each ? each.actions : []));

function asResult(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

export function useDrafted(steps: readonly Step[]): Drafted {
  const { client } = useApp();
  const known = useRef<{ ids: string[]; results: DraftedStep[] }>({ ids: [], results: [] });
  const [, redraw] = useState({});
  const unchanged = (list: readonly Step[]) => {
    const first = list.findIndex(({ id }, i) => id !== known.current.ids[i]);
    return known.current.results.slice(0, first < 0 ? list.length : first);
  };

  async function check(list: readonly Step[], ignoreCache = false): Promise<DraftedStep[]> {
    const kept = ignoreCache ? [] : unchanged(list);
    if (kept.length === list.length) return kept;
    const requests = await Promise.all(
      list.slice(kept.length).map((step) => requestOf(step).catch(asResult)),
    );
    const valid = requests.filter((each): each is StepRequest => !(each instanceof InputError));
    const drafted = await client.draftSteps(valid, { after: actionsIn(kept) });
    const added = requests.map((each) =>
      each instanceof InputError ? { error: each } : (drafted.shift() as DraftedStep),
    );
    known.current = { ids: list.map(({ id }) => id), results: [...kept, ...added] };
    // The cards must show the new results, because those are what would be proposed.
    if (ignoreCache) redraw({});
    return known.current.results;
  }

  async function stepAfter(earlier: readonly Step[], kind: FormKind, { text, files }: Values): Promise<Step> {
    const { pinned } = FORMS[kind];
    // Saving a step again drops its pinned values, so that the user can accept what has changed.
    const step = newStep(kind, { text: { ...text, ...pinned?.([]) }, files });
    const result = (await check([...earlier, step])).at(-1) as DraftedStep;
    if ('error' in result) throw result.error;
    return { ...step, text: { ...step.text, ...pinned?.(result.actions) } };
  }

  const ids = steps.map(({ id }) => id).join();
  const { value, ...loading } = useLoad(() => check(steps), [ids]);
  // The same array is returned while its contents are unchanged, because a new array makes the forms read the chain
  // again.
  const now = unchanged(steps);
  const results = useMemo(
    () => (value && now.length < steps.length ? value : now),
    [ids, value, now.length, now.at(-1)],
  );
  return { ...loading, results, check, stepAfter };
}
