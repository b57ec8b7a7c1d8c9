import type { JSX } from 'preact';
import type { Member, Tally } from '../../index.js';
import { formatDuration } from '../../internal.js';
import { Account, Tag } from './basics.js';
import type { Mood } from './basics.js';

/** How a requested level stands. Without this, a tree shows only who holds the permission. */
export type Standings = ReadonlyMap<string, [word: string, mood: Mood]>;

export function Bar({
  weight,
  threshold,
  label,
}: {
  weight: number;
  threshold: number;
  label: string;
}): JSX.Element {
  const text = `${weight} of ${threshold}`;
  return (
    <span class="weight">
      <span
        class={weight >= threshold ? 'bar met' : 'bar'}
        role="meter"
        aria-label={label}
        aria-valuemin={0}
        aria-valuemax={threshold}
        aria-valuenow={Math.min(weight, threshold)}
        aria-valuetext={text}
      >
        <span style={{ width: `${Math.min(100, (100 * weight) / threshold)}%` }} />
      </span>
      <b>{text}</b>
    </span>
  );
}

function MemberItem({ member, standings }: { member: Member; standings?: Standings }): JSX.Element {
  const tally = member.kind === 'account' ? member.tally : undefined;
  // A permission that only keys hold is its holder.
  const below = tally?.members.some(({ kind }) => kind !== 'key') ? tally : undefined;
  const unasked: [string, Mood] | undefined = member.counted
    ? ['met', 'good']
    : member.kind === 'wait'
      ? ['not met', 'plain']
      : below
        ? undefined
        : ['not requested', 'plain'];
  const standing = standings && ((member.kind === 'account' && standings.get(member.level)) || unasked);
  return (
    <li>
      <div class="member">
        <span class="plus">{`+${member.weight}`}</span>
        {member.kind === 'account' && <Account name={member.level} />}
        {member.kind === 'key' && <code>{member.key}</code>}
        {member.kind === 'wait' && <span>{`a wait of ${formatDuration(member.seconds)}`}</span>}
        {standing && <Tag mood={standing[1]}>{standing[0]}</Tag>}
        {below && <Need tally={below} standings={standings} />}
      </div>
      {below && <Members tally={below} standings={standings} />}
    </li>
  );
}

function Need({ tally, standings }: { tally: Tally; standings?: Standings }): JSX.Element {
  return standings ? (
    <Bar {...tally} label={`Weight in ${tally.level}`} />
  ) : (
    <span class="quiet">{`needs weight ${tally.threshold}`}</span>
  );
}

function Members({ tally: { members }, standings }: { tally: Tally; standings?: Standings }): JSX.Element {
  return (
    <ul class={members.length > 8 ? 'members crowd' : 'members'}>
      {members.map((member) => (
        <MemberItem member={member} standings={standings} />
      ))}
    </ul>
  );
}

export function Tree({ tally, standings }: { tally: Tally; standings?: Standings }): JSX.Element {
  const own = standings?.get(tally.level);
  return (
    <div class="tree">
      <div class="member">
        <b class="name">{tally.level}</b>
        <Need tally={tally} standings={standings} />
        {own && (tally.direct || tally.members.some(({ kind }) => kind === 'key')) && (
          <Tag mood={own[1]}>{tally.direct ? 'approved by that level itself' : own[0]}</Tag>
        )}
      </div>
      <Members tally={tally} standings={standings} />
    </div>
  );
}
