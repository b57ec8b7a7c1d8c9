import type { JSX } from 'preact';
import type { Member, Tally } from '../../index.js';
import { formatDuration } from '../../internal.js';
import { Account, Tag } from './basics.js';
import type { Tone } from './basics.js';

/** The tag to show beside each requested permission. Without tags, a tree shows only the signers and their weights. */
export type ApprovalTags = ReadonlyMap<string, [word: string, tone: Tone]>;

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

function MemberItem({ member, tags }: { member: Member; tags?: ApprovalTags }): JSX.Element {
  const tally = member.kind === 'account' ? member.tally : undefined;
  // A signer's own signers are left out if they are all keys.
  const below = tally?.members.some(({ kind }) => kind !== 'key') ? tally : undefined;
  const fallback: [string, Tone] | undefined = member.counted
    ? ['counted', 'good']
    : member.kind === 'wait'
      ? ['not counted', 'plain']
      : below
        ? undefined
        : ['not requested', 'plain'];
  const own = member.kind === 'account' ? tags?.get(member.level) : undefined;
  // A signer that has not approved still counts if its own signers have.
  const tag = tags && (!own || (member.counted && own[1] === 'plain') ? fallback : own);
  return (
    <li>
      <div class="member">
        <span class="plus">{`+${member.weight}`}</span>
        {member.kind === 'account' && <Account name={member.level} />}
        {member.kind === 'key' && <code>{member.key}</code>}
        {member.kind === 'wait' && <span>{`a wait of ${formatDuration(member.seconds)}`}</span>}
        {tag && <Tag tone={tag[1]}>{tag[0]}</Tag>}
        {below && <Threshold tally={below} tags={tags} />}
      </div>
      {below && <Members tally={below} tags={tags} />}
    </li>
  );
}

function Threshold({ tally, tags }: { tally: Tally; tags?: ApprovalTags }): JSX.Element {
  return tags ? (
    <Bar {...tally} label={`Approved weight of ${tally.level}`} />
  ) : (
    <span class="quiet">{`threshold ${tally.threshold}`}</span>
  );
}

function Members({ tally: { members }, tags }: { tally: Tally; tags?: ApprovalTags }): JSX.Element {
  return (
    <ul class={members.length > 8 ? 'members crowd' : 'members'}>
      {members.map((member) => (
        <MemberItem member={member} tags={tags} />
      ))}
    </ul>
  );
}

export function Tree({ tally, tags }: { tally: Tally; tags?: ApprovalTags }): JSX.Element {
  const own = tags?.get(tally.level);
  return (
    <div class="tree">
      <div class="member">
        <b class="name">{tally.level}</b>
        <Threshold tally={tally} tags={tags} />
        {own && (tally.direct || tally.members.some(({ kind }) => kind === 'key')) && (
          <Tag tone={own[1]}>{tally.direct ? 'approved directly' : own[0]}</Tag>
        )}
      </div>
      <Members tally={tally} tags={tags} />
    </div>
  );
}
