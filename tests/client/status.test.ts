import { expect } from 'chai';
import fc from 'fast-check';
import { authority, updateAuth } from '../../harness/builders.js';
import { Refusal } from '../../harness/chain.js';
import { timeOf } from '../../harness/proposal.js';
import { clientOf } from '../support/client.js';
import { scenario } from '../support/scenario.js';
import { chain, onNode } from '../support/suite.js';

const ROUNDS = onNode ? 6 : 30;
const STEPS = 25;

const fromStatus = ({
  state,
  proposal_hash: hash,
  earliest_exec_time: earliest,
  approved,
  invalidated,
  outstanding,
}) => ({
  state,
  hash,
  earliest: earliest && timeOf(earliest),
  counts: [approved, invalidated, outstanding],
});

const fromReview = ({ state, hash, earliest_exec_time: earliest, approvals }) => ({
  state,
  hash,
  earliest: earliest && Date.parse(earliest),
  counts: ['approved', 'invalidated', 'requested'].map(
    (wanted) => approvals.filter(({ status }) => status === wanted).length,
  ),
});

describe("the review's state", () => {
  scenario(
    "equals the contract's status through random approvals, invalidations and changes of signers",
    async (world, signers) => {
      const { client } = clientOf(world);
      const [alice, bob, carol] = signers;
      const [board] = await world.createAccounts(['board']);
      await world.push(updateAuth(board, authority(2, [bob, carol])));
      const setups = [
        authority(2, [...signers]),
        authority(1, [bob, carol]),
        authority(3, { [alice]: 2, [board]: 1 }),
        authority(2, [alice], [[1, 1]]),
      ];
      const dice = fc.sample(fc.noBias(fc.nat(1199)), { seed: 4, numRuns: ROUNDS * STEPS });
      const states = new Set();
      let compared = 0;

      for (let round = 0; round < ROUNDS; round++) {
        await world.push(updateAuth(world.multisig, setups[0]));
        const proposal = await world.propose({ delay: round % 3, expiresIn: round % 2 ? 3 : 600 });
        // Start with two approvals, and wait for a short-lived proposal to expire at the end, so that every state
        // occurs however fast the node is.
        const rolls = [0, 1, ...dice.splice(0, STEPS - 2)];
        for (const [step, roll] of rolls.entries()) {
          if (round % 2 === 1 && step === STEPS - 1) await chain.wait(4000);
          const signer = signers[roll % 3];
          const moves = [
            ...Array(4).fill(() => proposal.approve(signer)),
            ...Array(3).fill(() => chain.wait(500)),
            () => proposal.unapprove(signer),
            () => world.invalidate(signer.split('@')[0]),
            () => world.push(updateAuth(world.multisig, setups[roll % 4])),
          ];
          await moves[Math.floor(roll / 120)]().catch((error) => expect(error).to.be.instanceOf(Refusal));
          // A node's clock keeps running, so the two answers can be compared only if both come from the same block.
          for (let settled = false; !settled;) {
            const start = await chain.now();
            const [status, review] = [await proposal.status(), await client.review(proposal.key)];
            settled = (await chain.now()) === start;
            if (!settled) continue;
            expect(fromReview(review)).to.deep.equal(fromStatus(status));
            states.add(status.state);
            compared++;
          }
        }
        await proposal.cancel();
      }
      expect([...states]).to.have.members(['pending', 'waiting', 'ready', 'expired']);
      expect(compared).to.equal(ROUNDS * STEPS);
    },
  );
});
