import { expect } from 'chai';
import { MSIG } from '../../harness/contracts.js';
import { authority, setContract, updateAuth } from '../../src/antelope/builders.js';
import { renderReview } from '../../src/index.js';
import { clientOf } from '../support/client.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';

describe("a review's text", () => {
  scenario('fits a 15-of-21 upgrade in 45 lines of 120 columns, verdict first', async (world) => {
    const council = await world.setCouncil(21, 15);
    const standby = await world.createAccounts([...'abcdefghi'].map((letter) => `standby${letter}`));
    await world.push(updateAuth(world.token, authority(1, [world.multisig])));
    const requested = [...council, ...standby];
    const proposal = await world.propose({
      requested,
      actions: setContract(world.token, MSIG),
      description: 'Version 2',
      delay: 60,
    });
    await proposal.approve(...council.slice(0, 14));
    const { client } = clientOf(world);
    const review = await client.review(proposal.key);
    const lines = renderReview(review).split('\n');
    expect(lines.length, lines.join('\n')).to.be.at.most(45);
    expect(Math.max(...lines.map(({ length }) => length))).to.be.at.most(120);
    expect(lines[1]).to.include(`pending, with weight 14 of 15 in ${world.multisig}@active`);
    expect(lines[2]).to.include(`set the code of ${world.token} and set the ABI of ${world.token}`);
    expect(lines.filter((text) => /^[A-Z]/.test(text)).map((text) => /\w+/.exec(text)[0])).to.deep.equal([
      'Proposal',
      'Findings',
      'Effects',
      'Actions',
      'Approvals',
      'Description',
    ]);
    for (const level of requested) expect(lines.join()).to.include(level.replace('@active', ''));

    const full = renderReview(review, { full: true, columns: undefined });
    for (const level of council.slice(14)) expect(full).to.include(`[ ] +1 ${level}: has not approved`);
    for (const { name } of review.actions[1].abi.changes) expect(full).to.include(name);
    expect((await client.list())[0]).to.include({ weight: 14, threshold: 15 });
  });

  scenario('prints the signers of a permission once', async (world) => {
    await world.push(updateAuth(world.dave, authority(1, [world.multisig])));
    const { text } = await reviewOf(world, [world.transfer(), world.transfer(1, '', world.dave)], {
      requested: [...world.signers],
    });
    expect(text.split(`+1 ${world.signers[0]}`)).to.have.length(2);
    expect(text).to.include(`${world.multisig}@active: weight 0 of 2, short by 2 (signers listed above)`);
  });
});
