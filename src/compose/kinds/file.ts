import { formatDuration } from '../../antelope/time.js';
import { warning } from '../messages.js';
import { readActionSource } from '../source.js';
import type { ActionSource } from '../source.js';
import { permissionWarnings } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

/**
 * @param isKept True if the file itself will be proposed. Otherwise only its actions are used, and its settings
 * are lost.
 */
export async function draftFile(
  context: DraftContext,
  source: ActionSource,
  isKept: boolean,
): Promise<DraftResult> {
  const { view, earlier, wording } = context;
  const { actions, messages, delay, expiration, requested, description, signed } = await readActionSource(
    view,
    source,
    earlier.schema,
  );
  if (isKept) return { actions, messages: [...messages, ...(await permissionWarnings(context, actions))] };
  const lost = (setting: string, remedy: string) =>
    warning(
      `The draft contains only actions, so it does not keep the earlier file's ${setting}. If you need the ${setting}, ${remedy} when you propose.`,
    );
  const warnings = [
    expiration !== undefined && lost('expiration', `use ${wording.expires}`),
    delay && lost('delay', `set ${wording.withDelay(formatDuration(delay))}`),
    requested && lost('requested approvals', `use ${wording.request}`),
    description && lost('description', `add ${wording.description}`),
    signed?.length &&
      warning(
        'The earlier file was already signed, so its transaction may have run. If so, this draft would run its actions again. Check the history of the account first.',
      ),
  ].flatMap((message) => message || []);
  return { actions, messages: [...messages, ...warnings] };
}
