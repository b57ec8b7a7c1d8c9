import { expect } from 'chai';
import { rawAction } from '../../../harness/builders.js';
import { letters } from '../../../harness/world.js';
import { join, packBytes } from '../../support/probe.js';
import { emulatorScenario, scenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

const strangers = (count) => Array.from({ length: count }, (_, i) => `x${letters(i)}@active`);

describe('propose', () => {
  scenario(
    'stores a permission that is requested twice only once, at its first position',
    async (world, [alice, bob]) => {
      const proposal = await world.propose({ requested: [bob, alice, bob, world.alice, alice, alice] });
      expect((await proposal.approvals()).requested).to.deep.equal([bob, alice, `${world.alice}@active`]);
    },
  );

  scenario('finds every duplicate among many permissions', async (world, signers) => {
    const requested = [...signers, ...strangers(490)];
    const proposal = await world.propose({ requested: [...requested, ...requested.toReversed()] });
    expect((await proposal.approvals()).requested).to.deep.equal(requested);
  });

  scenario('accepts at most 1,000 requested permissions', async (world, signers) => {
    const requested = [...signers, ...strangers(998)];
    await world.refuses(() => world.propose({ requested }), 'more than 1000 requested levels');
    const proposal = await world.propose({ requested: requested.slice(0, 1000) });
    expect((await proposal.status()).outstanding).to.equal(1000);
  });

  scenario('refuses an empty permission, which the host would read as a wildcard', async (world, [, bob]) => {
    const requested = [bob, `${world.alice}@`];
    await world.refuses(() => world.propose({ requested }), 'a requested level has an empty permission');
  });

  scenario('refuses a transaction that exec could never run', async (world) => {
    const unsigned = rawAction(world.token, 'open', [], 'abcd');
    const extension = { type: 1, data: 'abcd' };
    const drafts = [
      [{ fields: { context_free_actions: [unsigned] } }, 'context-free actions are not allowed'],
      [{ fields: { context_free_actions: [unsigned, unsigned] } }, 'context-free actions are not allowed'],
      [{ actions: [] }, 'transaction has no actions'],
      [{ actions: [unsigned, world.transfer()] }, 'every action needs an authorization'],
      [{ actions: [world.transfer(), unsigned] }, 'every action needs an authorization'],
      [{ fields: { transaction_extensions: [extension] } }, 'transaction extensions are not allowed'],
      [
        { fields: { transaction_extensions: [extension, extension] } },
        'transaction extensions are not allowed',
      ],
      [{ expiresIn: 100, delay: 101 }, 'delay ends after the expiration'],
      [{ delay: 2 ** 32 - 1 }, 'delay ends after the expiration'],
    ];
    for (const [draft, error] of drafts) await world.refuses(() => world.propose(draft), error);
  });

  scenario('refuses a declared permission that does not exist, or may not sign', async (world, [alice]) => {
    const declaring = (level) => ({
      actions: [rawAction(world.token, 'transfer', level)],
      requested: [level],
    });
    await world.refuses(() => world.propose(declaring(`${world.alice}@gone`)), 'permission_query_exception');
    await world.refuses(() => world.propose(declaring(alice)), 'transaction authorization failed');
  });

  emulatorScenario('accepts an expiration and a delay until the end of their last second', async (world) => {
    const drafts = [{ expiresIn: 0 }, { expiresIn: 60, delay: 60 }];
    const [lapsing, delayed] = await Promise.all(drafts.map((draft) => world.draft(draft)));
    await chain.wait(500);
    for (const proposal of [lapsing, delayed]) {
      await world.push(proposal.proposeAction(), proposal.cancelAction());
    }
    await chain.wait(500);
    await world.refuses(() => lapsing.propose(), 'transaction expired');
    await world.refuses(() => delayed.propose(), 'delay ends after the expiration');
  });

  describe('with a description', () => {
    scenario('stores it beside the transaction, outside the hash', async (world, [alice]) => {
      const description = 'Rent für März: 家賃 🏠\n';
      const proposal = await world.propose({ description });
      expect(await proposal.row()).to.include({ description, earliest_exec_time: null });
      expect((await proposal.status()).proposal_hash).to.equal(proposal.hash);
      await world.push(proposal.approveAction(alice, proposal.hash));
    });

    scenario('stores an empty description as no description', async (world) => {
      const fields = { expiration: '2100-01-01T00:00:00' };
      const [empty, none] = [
        { description: '', fields },
        { proposer: world.bob, fields },
      ];
      const rows = [await world.propose(empty), await world.propose(none)].map((each) =>
        each.rawRow('proposal'),
      );
      expect(await rows[0]).to.equal(await rows[1]);
    });

    scenario('accepts at most 4,096 bytes', async (world) => {
      const description = 'é'.repeat(2048);
      await world.refuses(() => world.propose({ description: `${description}x` }), 'description is longer');
      expect((await (await world.propose({ description })).row()).description).to.equal(description);
    });

    scenario('accepts only well-formed UTF-8', async (world) => {
      const draft = await world.draft();
      const send = (hex) => {
        const data = join(draft.proposeAction().data, packBytes(hex));
        return world.push(rawAction(world.contract, 'propose', world.alice, data), draft.cancelAction());
      };
      const valid = '00 7f c280 dfbf e0a080 ed9fbf ee8080 efbfbf f0908080 f48fbfbf 41c2a941';
      for (const hex of valid.split(' ')) await send(hex);
      const stray = '80 bf 8080 41bf c2 e0a0 f09080 c241 c2c2 e0a041 e04180 ff fe';
      const notShortest = 'c080 c1bf e09fbf f08fbfbf f880908080 f888808080';
      const noCharacter = 'eda080 edbfbf f4908080 f7bfbfbf';
      for (const hex of `${stray} ${notShortest} ${noCharacter}`.split(' ')) {
        await world.refuses(() => send(hex), 'description is not UTF-8');
      }
    });
  });
});
