import { formatDuration } from '../../antelope/time.js';
import { warning } from '../messages.js';
import { readActionSource } from '../source.js';
import type { ActionSource } from '../source.js';
import { permissionWarnings } from './common.js';
import type { Drafted, Drafting } from './common.js';

/** @param isKept The file itself will be proposed, so nothing that it holds besides its actions is lost. */
export async function draftFile(drafting: Drafting, source: ActionSource, isKept: boolean): Promise<Drafted> {
  const { view, earlier, wording } = drafting;
  const { actions, messages, delay, expiration, requested, description, signed } = await readActionSource(
    view,
    source,
    earlier.schema,
  );
  if (isKept) return { actions, messages: [...messages, ...(await permissionWarnings(drafting, actions))] };
  const lost = [
    expiration !== undefined && `expiration, so give ${wording.expires} if you need it`,
    delay && `delay, so propose it with ${wording.withDelay(formatDuration(delay))}`,
    requested && `requested approvals, so give ${wording.request} if you need them`,
    description && `description, so give ${wording.description} if you need it`,
  ].flatMap((part) => (part ? warning(`a list of actions does not keep the earlier file's ${part}.`) : []));
  const mayHaveRun = signed?.length
    ? [warning('the earlier file was already signed, so it may have run. Its actions would then run again.')]
    : [];
  return { actions, messages: [...messages, ...lost, ...mayHaveRun] };
}
