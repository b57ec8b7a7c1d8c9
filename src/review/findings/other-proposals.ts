// What can go wrong between this proposal and another one that is open.
import { authorityChangesIn } from '../../activity/queue/planned-effects.js';
import type { PlannedEffects } from '../../activity/queue/planned-effects.js';
import { AuthorityCheck } from '../../antelope/authority/check.js';
import { differences } from '../../antelope/authority/differences.js';
import { applyChange } from '../../antelope/authority/changes.js';
import type { Authority } from '../../antelope/authority/permissions.js';
import { count, listed } from '../../antelope/text.js';
import { formatDuration } from '../../antelope/time.js';
import { titleOf } from '../../msig/actions.js';
import type { OpenProposal, QueueEvidence } from '../evidence/types.js';
import { finding } from './finding.js';
import type { Finding, FindingCode } from './finding.js';

type Setting = PlannedEffects['settings'][number];
type Permissions = NonNullable<QueueEvidence['permissions']>;

// A signer could make thousands of proposals, and the review must stay readable.
const MOST_OF_A_KIND = 10;

const aboutOther = (
  { id }: OpenProposal,
  code: FindingCode,
  action: number | null,
  text: string,
): Finding => ({
  ...finding(code, action, text),
  other_proposal: id,
});

function authorityIn({ change }: Setting): Authority | undefined {
  return (change?.kind === 'permission' && change.authority) || undefined;
}

function orderWords(own: Setting, theirs: Setting): string {
  const [ours, other] = [authorityIn(own), authorityIn(theirs)];
  if (!ours || !other || differences(other, ours).length === 0) return '';
  const [last, first] = [differences(other, ours), differences(ours, other)].map((each) => listed(each));
  return ` If the other proposal is executed first, this one would then ${last}. If this one is first, the other would then ${first}.`;
}

/** If a proposal sets the same thing twice, only the last version counts. */
const finalSettings = ({ settings }: PlannedEffects) => new Map(settings.map((each) => [each.words, each]));

function conflictingChanges(own: OpenProposal, other: OpenProposal): Finding[] {
  const theirs = finalSettings(other.plan);
  return [...finalSettings(own.plan)].flatMap(([words, setting]) => {
    const rival = theirs.get(words);
    if (!rival) return [];
    const text = `Action ${setting.action} sets ${words}, and so does the open proposal ${titleOf(other.id)}. Whichever is executed last overwrites the other's change.${orderWords(setting, rival)} Put the changes that you want into one proposal.`;
    return aboutOther(other, 'conflicting_change', setting.action, text);
  });
}

function repeatedPayments(own: OpenProposal, other: OpenProposal): Finding[] {
  const theirs = new Set(other.plan.payments.flatMap(({ key, keyWithMemo }) => [key, keyWithMemo]));
  const same = own.plan.payments.filter(({ keyWithMemo }) => theirs.has(keyWithMemo));
  const similar = own.plan.payments.filter(
    ({ key, keyWithMemo }) => theirs.has(key) && !theirs.has(keyWithMemo),
  );
  const report = (
    [first, ...more]: PlannedEffects['payments'],
    code: FindingCode,
    memo: string,
    advice: string,
  ) => {
    if (!first) return [];
    const rest =
      more.length > 0
        ? ` The two proposals have ${count(more.length, 'more payment')} like this in common.`
        : '';
    const text = `Action ${first.action} pays ${first.words}, and so does the open proposal ${titleOf(other.id)}, with ${memo} memo.${rest} ${advice}`;
    return aboutOther(other, code, first.action, text);
  };
  return [
    report(
      same,
      'payment_proposed_twice',
      other.plan.payments.some(({ memo }) => memo === same[0]?.memo) ? 'the same' : 'nearly the same',
      'If both are executed, the money is paid twice. Check that this is intended.',
    ),
    report(
      similar,
      'similar_proposal',
      'a different',
      'Check that the payments are not for the same invoice.',
    ),
  ].flat();
}

/** Whether the second proposal has too few approvals now, but has enough once the first has been executed. */
function makesReady(
  first: OpenProposal,
  second: OpenProposal,
  { accountStates, limits }: Permissions,
): boolean {
  const levels = new Set(second.groups?.counting.map(({ level }) => level));
  // The contract requires at least one approval, even if a wait has enough weight.
  if (levels.size === 0) return false;
  const after = new Map(accountStates);
  for (const change of authorityChangesIn(first.plan)) applyChange(after, change);
  const accepts = (directory: Permissions['accountStates']) =>
    new AuthorityCheck(second.actions, directory, limits).accepts({ levels, delay: second.delay ?? 0 });
  return accepts(after) && !accepts(accountStates);
}

function executionWords({ groups, delay }: OpenProposal, which: 'this' | 'that'): string {
  const declined = groups?.declined.length
    ? `, although ${listed(groups.declined)} declined it or withdrew`
    : '';
  // A delay counts from the approvals, and not from the change of permissions.
  const wait = delay ? ` Its delay of ${formatDuration(delay)} may already have passed by then.` : '';
  return `Anyone could then execute ${which} proposal${declined}.${wait}`;
}

function readiness(own: OpenProposal, other: OpenProposal, permissions?: Permissions): Finding[] {
  if (!permissions) return [];
  const title = `the open proposal ${titleOf(other.id)}`;
  const found: Finding[] = [];
  if (makesReady(own, other, permissions)) {
    const text = `Once this proposal is executed, ${title} will have enough approvals, which it does not have now. ${executionWords(other, 'that')} Its actions: ${other.summary}. If that proposal should not run, have it cancelled or its approvals withdrawn first.`;
    found.push(aboutOther(other, 'makes_other_ready', null, text));
  }
  if (makesReady(other, own, permissions)) {
    const text = `This proposal has too few approvals now. It will have enough if ${title} is executed, because that proposal changes the permissions. ${executionWords(own, 'this')} If this proposal should not run, have it cancelled or its approvals withdrawn.`;
    found.push(aboutOther(other, 'made_ready_by_other', null, text));
  }
  return found;
}

/** Replaces the findings of each kind that exceed the limit with one finding that names their proposals. */
function shortened(findings: Finding[]): Finding[] {
  return [...new Set(findings.map(({ code }) => code))].flatMap((code) => {
    const all = findings.filter((each) => each.code === code);
    const rest = all
      .splice(MOST_OF_A_KIND)
      .flatMap(({ other_proposal }) => other_proposal ?? [])
      .map(titleOf);
    if (rest.length === 0) return all;
    const text = `There are more findings of this kind, about ${listed([...new Set(rest)], 30)}. Check each proposal.`;
    return [...all, finding(code, null, text)];
  });
}

export function otherProposalFindings({
  own,
  others,
  permissions,
  outsiderTo,
  gaps,
}: QueueEvidence): Finding[] {
  const pairs = others
    .toSorted((a, b) => titleOf(a.id).localeCompare(titleOf(b.id), 'en'))
    .flatMap((other) => [
      ...conflictingChanges(own, other),
      ...readiness(own, other, permissions),
      ...repeatedPayments(own, other),
    ]);
  const found = shortened(pairs);
  if (outsiderTo.length > 0) {
    const text = `The proposer, ${own.id.proposer}, is not a signer of ${outsiderTo.join(' or ')}, which this proposal acts for. Anyone can make a proposal, so check that you know who is asking.`;
    found.push(finding('outside_proposer', null, text));
  }
  if (gaps.length > 0) {
    const text = `The review may have missed a conflict with another open proposal. ${gaps.join(' ')} Check the other open proposals yourself.`;
    found.push(finding('queue_unread', null, text));
  }
  return found;
}
