import { letters } from '../../harness/world.js';
import { declaredLevels } from '../../src/antelope/authority/check.js';
import { renderReview } from '../../src/index.js';
import { clientOf } from './client.js';

let proposed = 0;

// These depend on who proposed it, and on what else a test has left open.
const QUEUE_CODES =
  `conflicting_change makes_other_ready made_ready_by_other payment_proposed_twice similar_proposal
  outside_proposer queue_unread`.split(/\s+/);

export const ownFindings = ({ findings }) => findings.filter(({ code }) => !QUEUE_CODES.includes(code));

/** The review of a new proposal, with its text, its findings by severity, and a way to run it. */
export async function reviewOf(world, actions, draft = {}, provider = world.chain.provider) {
  const requested = declaredLevels(actions);
  const proposal = await world.propose({ name: letters(proposed++), requested, actions, ...draft });
  const review = await clientOf(world, provider).client.review(proposal.key, draft);
  const findings = ownFindings(review);
  const codes = (...severities) =>
    findings.filter(({ severity }) => severities.includes(severity)).map(({ code }) => code);
  return {
    ...review,
    findings,
    text: renderReview(review, { columns: undefined }),
    dangers: codes('danger'),
    alarms: codes('danger', 'caution'),
    notes: codes('note'),
    said: (code) => review.findings.flatMap((each) => (each.code === code ? each.text : [])).join('\n'),
    async run() {
      await proposal.approve(...requested);
      await proposal.exec();
    },
  };
}
