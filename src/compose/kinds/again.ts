// Drafts a copy of another proposal's actions.
import type { Bytes } from '@wharfkit/antelope';
import { outcomeOf } from '../../activity/history/ending.js';
import { readEvents } from '../../activity/history/history.js';
import { timelinesOf } from '../../activity/history/timelines.js';
import { at, refused } from '../../antelope/errors.js';
import { parseHex } from '../../antelope/names.js';
import { count } from '../../antelope/text.js';
import { formatTime, isExpired } from '../../antelope/time.js';
import type { Fact } from '../../chain/cross-check.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { parseProposalId, titleOf } from '../../msig/actions.js';
import type { ProposalId } from '../../msig/actions.js';
import { hashOf } from '../../msig/rows.js';
import { Store } from '../../msig/store.js';
import { proposalFacts } from '../../review/cross-check.js';
import { note, warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { bodyOf } from '../transaction-reader.js';
import { invalidDraft, permissionWarnings } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

export interface AgainRequest extends ProposalId {
  /** Chooses among the proposals that have had this name. The default is the open proposal, or else the latest. */
  hash?: string;
  /** How far back to search the history for a proposal that has ended. */
  since?: string;
}

interface Original {
  packed: Bytes;
  description: string;
  messages: DraftMessage[];
  facts?: Fact[];
}

async function findEnded(
  store: Store,
  history: Endpoint,
  { hash, since, ...id }: AgainRequest,
): Promise<Original> {
  const bodies = new Map<string | null | undefined, Bytes>();
  const { events, coverage } = await readEvents(store, history, { ...id, since }, (event, packed) =>
    bodies.set(event.hash, packed),
  );
  const all = timelinesOf(events);
  const timeline = all.findLast((each) => hash === undefined || each.hash === hash);
  // Approvals were checked against the hash, so bytes from the history API are copied only if they have that hash.
  const packed = timeline && bodies.get(timeline.hash);
  if (!timeline || !packed) {
    const span = coverage.since === undefined ? '' : ` since ${formatTime(coverage.since)}`;
    throw refused('proposal_not_found', `The history${span} does not show the actions of ${titleOf(id)}.`, [
      `Check the proposer${hash ? ', the proposal name and the hash' : ' and the proposal name'}, or search further back with ${store.wording.since}.`,
      ...coverage.notes,
    ]);
  }
  const { ended, description } = timeline;
  const defers = await store.defers();
  const outcome = outcomeOf(timeline, defers);
  const runs = all.filter((each) => each.hash === timeline.hash && each.outcome === 'executed');
  const ran = runs.at(-1)?.ended;
  const messages = [
    ran
      ? defers
        ? warning(
            `The original transaction was scheduled at ${ran.time}, but the history does not show whether it then ran or failed. If it ran, the copy would repeat its actions, which can mean paying twice. Check whether the original took effect.`,
          )
        : warning(
            `The original transaction was executed at ${ran.time}. The copy would repeat its actions, which can mean paying twice. Check that you want to repeat them.`,
          )
      : outcome && ended
        ? note(`The original proposal was ${outcome} at ${ended.time}.`)
        : warning(
            'The history does not show how the original proposal ended. If it was executed, the copy would repeat its actions. Check whether the original took effect.',
          ),
  ];
  if (hash === undefined && new Set(all.map((each) => each.hash)).size > 1) {
    messages.push(
      warning(
        `${count(all.length, 'proposal')} have had this name. This draft copies the latest, which had the hash ${timeline.hash}. To copy a different proposal, give its hash with ${store.wording.hash}.`,
      ),
    );
  }
  return { packed, description, messages };
}

async function findOriginal(
  store: Store,
  history: Endpoint | undefined,
  request: AgainRequest,
): Promise<Original> {
  const { proposer, proposal_name, hash } = request;
  const id = { proposer, proposal_name };
  const [open, { now }] = await Promise.all([store.find(id), store.view.info()]);
  if (open && (hash ?? hashOf(open)) === hashOf(open)) {
    const message = isExpired(open.expiration, now)
      ? note(
          `The original proposal expired at ${formatTime(open.expiration)}. Check that its actions have not been carried out in some other way. Cancel the original to free its name and its RAM.`,
        )
      : warning(
          `The original proposal was still open when it was copied. If both proposals are executed, the actions run twice. Check that ${proposer} cancels the original.`,
        );
    return { ...open, messages: [message], facts: proposalFacts({ store, id }) };
  }
  if (history) return findEnded(store, history, request);
  const cause = open
    ? `The open proposal ${titleOf(id)} has a different hash from the one that you gave.`
    : `There is no open proposal ${titleOf(id)}.`;
  throw refused('proposal_not_found', cause, [
    `To copy a proposal that was executed or cancelled, set a history API with ${store.wording.history}.`,
  ]);
}

export async function draftAgain(context: DraftContext, request: AgainRequest): Promise<DraftResult> {
  const id = parseProposalId(request);
  const { hash: given, since } = request;
  const hash = given === undefined ? undefined : at('hash', () => parseHex(given, 32).hexString);
  const store = await Store.openAt(context, id);
  const { packed, description, messages, facts } = await findOriginal(store, context.history, {
    ...id,
    hash,
    since,
  });
  const { transaction, isAmbiguous } = store.readTransaction(packed);
  if (!transaction || isAmbiguous || transaction.actions.length === 0) {
    throw invalidDraft(`${titleOf(id)} has no actions that can be read, so it cannot be copied.`);
  }
  const { actions, delay = 0 } = at(titleOf(id), () => bodyOf(transaction));
  return {
    actions,
    messages: [...messages, ...(await permissionWarnings(context, actions))],
    originalMessages: messages,
    facts,
    original: { description, delay_sec: delay },
  };
}
