// The wording of the lists of proposals, which the command and the page share.
import { listed } from '../antelope/text.js';
import { declineWords, gateAdvice } from '../msig/approvers.js';
import { isReady } from './lists.js';
import type { InboxEntry, Summary } from './lists.js';
import type { QueueEntry } from './queue/queue.js';

export interface Group<T> {
  title: string;
  entries: T[];
}

export const NOT_A_REVIEW =
  'This list is not a review. It shows what each proposal asks for, but nothing here has checked that a proposal is safe or would succeed.';

export const SUMMARIES_ARE_NOT_EFFECTS =
  'Each summary shows what the proposal asked for. It is not a record of what actually happened.';

/** A node that is behind may be missing proposals, so its empty answer is not reported as "there are none". */
export const EMPTY_BUT_BEHIND =
  'No proposals were found, but the node is behind the chain and may be missing some. Try a different node.';

const READY = 'Ready: these proposals have enough approvals, and are waiting for someone to execute them';
const MOST_MISSING = 30;

/** Puts each entry in the first group that accepts it. */
function grouped<T>(all: readonly T[], groups: [title: string, takes: (entry: T) => boolean][]): Group<T>[] {
  const places = all.map((entry) => groups.findIndex(([, takes]) => takes(entry)));
  return groups.map(([title], place) => ({ title, entries: all.filter((_, i) => places[i] === place) }));
}

/** Labels the description as the proposer's, so that nobody mistakes it for our summary or warning. */
export const descriptionLabel = (proposer: string): string => `${proposer} says: `;

/** What every list says about a proposal's approvals, if they are unknown or someone has declined. */
export function approvalWarnings({ unweighed, declined, rejected }: Summary): string[] {
  return [
    ...(unweighed ? [`Could not check the approvals: ${unweighed}.`] : []),
    ...(declined.length > 0 ? [`${declineWords(declined)}.`] : []),
    ...(rejected ? ['The proposal is rejected, because the other signers cannot reach the threshold.'] : []),
  ];
}

export function inboxGroups(entries: readonly InboxEntry[], account: string): Group<InboxEntry>[] {
  return grouped(entries, [
    [READY, isReady],
    [`Waiting for ${account}`, ({ levels, gates = [] }) => levels.length > gates.length],
    [`Behind a time lock whose gate belongs to ${account}`, ({ gates }) => gates !== undefined],
    [`Approved or proposed by ${account}`, () => true],
  ]);
}

export function inboxRemarks({ levels, gates = [], declined, approved_as, declared }: InboxEntry): string[] {
  const asked = levels.map((level) =>
    declined.includes(level) ? `${level} (you declined or withdrew)` : level,
  );
  return [
    ...(levels.length > 0 ? [`Requests approval from ${asked.join(', ')}.`] : []),
    ...gates.map(gateAdvice),
    ...(approved_as.length > 0 ? [`Approved by ${approved_as.join(', ')}.`] : []),
    // A stranger's proposal can be ready only because it acts for the stranger, so say which permissions it uses.
    ...(declared.length > 0 ? [`Acts as ${listed(declared)}.`] : []),
  ];
}

export function queueGroups(entries: readonly QueueEntry[], account: string): Group<QueueEntry>[] {
  return grouped(entries, [
    [READY, isReady],
    ['Waiting for approvals or for a delay', ({ set_apart, state }) => !set_apart && state !== 'expired'],
    [
      `From outsiders: no signer of ${account} has proposed or approved these proposals`,
      ({ set_apart }) => set_apart,
    ],
    ['Expired: these proposals can no longer be executed, but can be proposed again', () => true],
  ]);
}

function nextStep({ state, missing, can_pass, earliest_exec_time }: QueueEntry): string[] {
  if (state === 'expired') return [];
  if (can_pass === false) return ['This proposal cannot pass as things are now. Review it to see why.'];
  if (state === 'waiting' && earliest_exec_time) {
    return [`This proposal has enough approvals. Its delay ends at ${earliest_exec_time}.`];
  }
  return missing.length > 0
    ? [`More approvals are needed. Can still approve: ${listed(missing, MOST_MISSING)}.`]
    : [];
}

export const queueRemarks = (entry: QueueEntry): string[] => [
  ...entry.permission_changes,
  ...nextStep(entry),
];
