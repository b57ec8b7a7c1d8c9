// How the command and the page arrange an inbox and a queue, and what they say of each entry.
import { listed } from '../antelope/text.js';
import { isReady } from './lists.js';
import type { InboxEntry } from './lists.js';
import type { QueueEntry } from './queue/queue.js';

export interface Group<T> {
  title: string;
  entries: T[];
}

export const NOT_A_REVIEW =
  'This list is not a review. It shows what the actions say, and has not checked that they are safe or would succeed.';

export const PAST_SUMMARIES =
  'Each summary is what the actions asked for, and not a record of their effects.';

const READY = 'Ready: these have enough approvals, and wait for someone to execute them';
const MOST_MISSING = 30;

/** Each entry goes to the first group that takes it. */
function grouped<T>(all: readonly T[], groups: [title: string, takes: (entry: T) => boolean][]): Group<T>[] {
  const places = all.map((entry) => groups.findIndex(([, takes]) => takes(entry)));
  return groups.map(([title], place) => ({ title, entries: all.filter((_, i) => places[i] === place) }));
}

export function inboxGroups(entries: readonly InboxEntry[], account: string): Group<InboxEntry>[] {
  return grouped(entries, [
    [READY, isReady],
    [`Waiting for ${account}`, ({ levels }) => levels.length > 0],
    [`Approved or proposed by ${account}`, () => true],
  ]);
}

export function inboxRemarks({ levels, declined, approved_as, declared }: InboxEntry): string[] {
  const asked = levels.map((level) => (declined.includes(level) ? `${level} (you declined)` : level));
  return [
    ...(levels.length > 0 ? [`Asks for ${asked.join(', ')}.`] : []),
    ...(approved_as.length > 0 ? [`Approved by ${approved_as.join(', ')}.`] : []),
    // A stranger's proposal can be ready because it acts only for the stranger, so the entry says whom it acts for.
    ...(declared.length > 0 ? [`Acts as ${listed(declared)}.`] : []),
  ];
}

export function queueGroups(entries: readonly QueueEntry[], account: string): Group<QueueEntry>[] {
  return grouped(entries, [
    [READY, isReady],
    ['Waiting for approvals or for a delay', ({ set_apart, state }) => !set_apart && state !== 'expired'],
    [`From outsiders: no member of ${account} has proposed or approved these`, ({ set_apart }) => set_apart],
    ['Expired: these can no longer run, but can be proposed again', () => true],
  ]);
}

function nextStep({ state, missing, can_pass, earliest_exec_time }: QueueEntry): string[] {
  if (state === 'expired') return [];
  if (can_pass === false) return ['It cannot pass as it stands. Its review says why.'];
  if (state === 'waiting' && earliest_exec_time) {
    return [`It has enough approvals, and its delay ends at ${earliest_exec_time}.`];
  }
  return missing.length > 0
    ? [`Approvals are missing. These can still approve: ${listed(missing, MOST_MISSING)}.`]
    : [];
}

export const queueRemarks = (entry: QueueEntry): string[] => [
  ...entry.permission_changes,
  ...nextStep(entry),
];
