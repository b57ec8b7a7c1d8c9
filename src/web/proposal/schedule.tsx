import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import { formatDuration } from '../../internal.js';
import { Time } from '../ui/basics.js';

/** Lists the approvals, the end of the delay and the expiration, in order of time. */
export function Schedule({
  approvals,
  now,
  expiration,
  earliest_exec_time: earliest,
  delay_sec: delay,
  delay_starts_at_exec: startsAtExec,
  state,
}: Review): JSX.Element {
  const wait = formatDuration(delay);
  const given = approvals.flatMap(({ level, status, time }) =>
    time
      ? {
          time,
          text: `${level} approved${status === 'invalidated' ? ', but later invalidated the approval' : ''}`,
          mark: 'past',
        }
      : [],
  );
  const points = [
    ...given,
    ...(earliest && delay > 0
      ? [
          {
            time: earliest,
            text: `The delay of ${wait} ends, and the proposal can be executed`,
            mark: state === 'ready' ? 'past' : '',
          },
        ]
      : []),
    {
      time: now,
      text:
        !earliest && delay > 0 && state === 'pending'
          ? `Now. A delay of ${wait} begins when ${startsAtExec ? 'the proposal is executed' : 'the approvals reach the threshold'}`
          : 'Now',
      mark: 'now',
    },
    {
      time: expiration,
      text: state === 'expired' ? 'The proposal expired' : 'The proposal expires',
      mark: state === 'expired' ? 'past' : '',
    },
  ].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  return (
    <ol class="schedule">
      {points.map(({ time, text, mark }) => (
        <li class={mark}>
          <span>{text}</span>{' '}
          <span class="quiet">
            <Time time={time} now={mark === 'now' ? undefined : now} />
          </span>
        </li>
      ))}
    </ol>
  );
}
