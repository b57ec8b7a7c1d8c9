import { letters } from '../../harness/world.js';
import { declaredLevels } from '../../src/antelope/authority/check.js';
import { renderReview } from '../../src/index.js';
import { clientOf } from './client.js';

let proposed = 0;

/** The review of a new proposal, with its text, its findings by severity, and a way to run it. */
export async function reviewOf(world, actions, draft = {}, provider = world.chain.provider) {
  const requested = declaredLevels(actions);
  const proposal = await world.propose({ name: letters(proposed++), requested, actions, ...draft });
  const review = await clientOf(world, provider).client.review(proposal.key, draft);
  const codes = (...severities) =>
    review.findings.filter(({ severity }) => severities.includes(severity)).map(({ code }) => code);
  return {
    ...review,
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
