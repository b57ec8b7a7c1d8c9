import { Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { letters } from '../../harness/world.js';
import { systemData } from '../../src/antelope/abi/system.js';
import {
  abiAction,
  authority,
  linkAuth,
  rawAction,
  setCode,
  updateAuth,
} from '../../src/antelope/builders.js';
import { pack } from '../../src/chain/pack.js';
import { PROBE_WASM } from '../../src/simulate/probe-wasm.js';
import { clientOf, prepare } from '../support/client.js';
import { refusingProbe, watchingDryRuns } from '../support/dry-runs.js';
import { blocking, edited, refusalOf } from '../support/providers.js';
import { ownFindings, reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { deployTrickster } from '../support/trickster.js';

const namesIn = (world, { actions }) =>
  actions.filter(({ account }) => account.equals(world.contract)).map(({ name }) => String(name));

describe("a review's simulation", () => {
  scenario('adds only the missing approvals, and calls exec', async (world, [alice]) => {
    const proposal = await world.propose();
    const simulated = async () => {
      const provider = watchingDryRuns(chain.provider);
      await clientOf(world, provider).client.review(proposal.key);
      return provider.runs.map((run) => namesIn(world, run).join());
    };
    expect(await simulated()).to.deep.equal(['approve,approve,exec']);
    await proposal.approve(alice);
    expect(await simulated()).to.deep.equal(['approve,exec']);
    await proposal.approve(world.carol);
    expect(await simulated()).to.deep.equal(['exec']);
  });

  const hindrances = {
    nothing: (world, actions) => world.propose({ actions }),
    'a delay': (world, actions) => world.approved({ actions, delay: 600 }),
    async 'too few requested approvers'(world, actions) {
      const proposal = await world.propose({ actions });
      await world.push(updateAuth(world.multisig, authority(1, [world.dave])));
      return proposal;
    },
    async 'an invalidated approval'(world, actions) {
      const proposal = await world.approved({ actions, requested: world.signers.slice(0, 2) });
      await world.invalidate(world.bob);
      return proposal;
    },
    async 'a permission that needs a wait, and is not linked to approve'(world, actions) {
      const slow = `${world.multisig}@slow`;
      await world.push(updateAuth(slow, authority(2, [world.carol], [[60, 1]])));
      await world.push(linkAuth(slow, String(actions[0].account)));
      const declared = actions.map(({ account, name, data }) =>
        rawAction(String(account), String(name), slow, data),
      );
      return world.propose({ actions: declared, requested: [world.carol], delay: 60 });
    },
  };
  for (const [hindrance, propose] of Object.entries(hindrances)) {
    scenario(
      `has the multisig send the actions inline when ${hindrance} blocks the proposal`,
      async (world) => {
        const token = await deployTrickster(world, 'sly');
        const { key } = await propose(world, [token.call('keepsender'), token.inlineDebit(7)]);
        const before = await world.snapshot();
        const { effects, dry_run, findings } = await clientOf(world).client.review(key);
        expect([dry_run, effects.balances[0].after]).to.deep.equal([{ outcome: 'succeeds' }, '1993 TRICK']);
        expect(effects.rows.find(({ table }) => table === 'keepers').after.keeper).to.equal(world.contract);
        expect([effects.links, ownFindings({ findings }).map(({ code }) => code)]).to.deep.equal([
          [],
          ['unexplained_balance'],
        ]);
        expect(await world.snapshot()).to.deep.equal(before);
      },
    );
  }

  scenario('fails for a contract that refuses inline callers, as exec does', async (world) => {
    const actions = [(await deployTrickster(world, 'sly')).call('directonly')];
    const failure = { outcome: 'fails', reason: 'no' };
    for (const provider of [chain.provider, refusingProbe(chain.provider)]) {
      for (const delay of [0, 60]) {
        expect((await reviewOf(world, actions, { delay }, provider)).dry_run).to.deep.equal(failure);
      }
    }
    expect((await prepare(world, { actions })).dry_run).to.deep.equal(failure);
    expect((await clientOf(world).client.prepareSend(actions)).dry_run.outcome).to.equal('succeeds');
    const real = await world.approved({ actions, name: 'real' });
    await world.refuses(() => real.exec(), ': no');
  });

  scenario(
    'shows what an expired proposal would have done, and does not call it a success',
    async (world) => {
      const { key } = await world.propose({ expiresIn: 1 });
      await chain.wait(2000);
      const { dry_run, effects } = await clientOf(world).client.review(key);
      expect([dry_run.outcome, effects.balances[0].after]).to.deep.equal(['fails', '90.0000 SYS']);
    },
  );

  scenario('uses a different transaction each time, so that a node accepts two at once', async (world) => {
    const { key } = await world.propose();
    const provider = watchingDryRuns(chain.provider);
    await Promise.all([1, 2, 3].map(() => clientOf(world, provider).client.review(key)));
    expect([provider.runs.length, new Set(provider.runs.map(({ id }) => String(id))).size]).to.deep.equal([
      3, 3,
    ]);
  });

  scenario('works for a proposal name that the proposer already uses', async (world) => {
    await world.propose({ name: 'pay' });
    expect((await prepare(world)).dry_run).to.deep.equal({ outcome: 'succeeds' });
  });

  scenario(
    'shows the effects of the proposal that was read, even if it is replaced meanwhile',
    async (world) => {
      let proposal = await world.approved();
      const { key } = proposal;
      const swapping = watchingDryRuns(chain.provider, async () => {
        if (!proposal) return;
        await proposal.cancel();
        proposal = void (await world.approved({ actions: [world.transfer(77)] }));
      });
      const { effects } = await clientOf(world, swapping).client.review(key);
      expect([effects.measured, effects.balances[0].change]).to.deep.equal([true, '-10.0000 SYS']);
    },
  );

  scenario('says that it cannot tell if exec cannot be simulated', async (world) => {
    const noExec = watchingDryRuns(chain.provider, (run) =>
      namesIn(world, run).includes('approve') || namesIn(world, run).includes('propose')
        ? refusalOf('action_blacklist', 'not here')
        : undefined,
    );
    const { dry_run, effects } = await reviewOf(world, [world.transfer()], {}, noExec);
    expect([dry_run.outcome, effects.traced, effects.measured]).to.deep.equal(['unknown', true, false]);
  });

  describe('never reaches a signer', () => {
    scenario('because no signatures can make its transaction valid', async (world) => {
      const provider = watchingDryRuns(chain.provider);
      const { key } = await world.propose();
      await clientOf(world, provider).client.review(key);
      const { chain_id } = await call(chain.provider, 'get_info');
      // The chain's key controls every account here, so this is all the authority that exists.
      const [transaction] = provider.runs;
      const signed = pack(transaction, [chain.key.signDigest(transaction.signingDigest(chain_id))]);
      await world.refuses(
        () => call(chain.provider, 'send_transaction', signed),
        'unsatisfied_authorization',
      );
      // Without its first action it runs, so that action alone is what stops it.
      await world.push(...transaction.actions.slice(1));
      expect(await world.balance()).to.equal(10);
    });

    scenario('because no result of the library contains any of its actions', async (world, [, bob]) => {
      const provider = watchingDryRuns(chain.provider);
      const { client } = clientOf(world, provider);
      const { key, hash } = await world.propose();
      const review = await client.review(key);
      const approval = await client.prepareApproval(key, bob, hash);
      const prepared = await client.prepareProposal({
        proposer: world.alice,
        name: 'next',
        actions: [world.transfer()],
      });
      const direct = await client.prepareSend([world.transfer()]);
      const unsigned = await client.unsigned(approval);
      expect(
        provider.runs.map((run) => Serializer.encode({ object: run }).hexString.includes(PROBE_WASM)),
      ).to.deep.equal([true, true, true, true]);
      expect(provider.seen).to.not.include('send_transaction');
      expect(JSON.stringify([review, prepared, direct, unsigned])).to.not.match(
        /0061736d|eosio\.null|setcode/,
      );
      expect([
        unsigned.actions.length,
        prepared.transaction.actions.length,
        direct.signable.length,
      ]).to.deep.equal([1, 1, 1]);
      expect([review.state, review.approvals.filter(({ status }) => status !== 'requested')]).to.deep.equal([
        'pending',
        [],
      ]);
    });
  });

  scenario('hosts the probe only on an ordinary account without code, and clears it', async (world) => {
    await world.push(
      ...[world.multisig, world.alice].map((name) => setCode(name, MSIG.wasm, `${name}@owner`)),
    );
    const provider = watchingDryRuns(chain.provider);
    const { effects } = await reviewOf(
      world,
      [world.transfer()],
      { requested: [...world.signers] },
      provider,
    );
    const deployments = provider.runs[0].actions.flatMap((action) => systemData('setcode', action) ?? []);
    expect(deployments.map(({ account, code }) => [String(account), code.hexString])).to.deep.equal(
      [PROBE_WASM, '', PROBE_WASM, ''].map((code) => [world.bob, code]),
    );
    expect(effects.measured).to.equal(true);
  });

  scenario('is reused while the proposal and its approvals stay the same', async (world, [alice]) => {
    const provider = watchingDryRuns(chain.provider);
    const { client } = clientOf(world, provider);
    const proposal = await world.propose();
    const previous = await client.review(proposal.key);
    await chain.wait(1000);
    const again = await client.review(proposal.key, { previous });
    expect([provider.runs.length, again.simulated_at, again.now > previous.now]).to.deep.equal([
      1,
      previous.now,
      true,
    ]);
    await proposal.approve(alice);
    expect((await client.review(proposal.key, { previous })).progress.weight).to.equal(1);
    expect(provider.runs).to.have.length(2);
  });
});

describe('a review that cannot measure', () => {
  const providers = {
    'the probe': () => refusingProbe(chain.provider),
    'all dry runs': () => blocking(chain.provider, /compute_transaction/),
  };
  for (const [what, provider] of Object.entries(providers)) {
    scenario(`says once that the amounts are only claims if the node refuses ${what}`, async (world) => {
      const { effects, text, findings, dry_run } = await reviewOf(world, [world.transfer()], {}, provider());
      expect([effects.measured, effects.rows, findings]).to.deep.equal([false, [], []]);
      expect(effects.balances[0]).to.include({ change: '-10.0000 SYS', before: '100.0000 SYS', after: null });
      expect(text.match(/only what the actions claim/g)).to.have.length(1);
      expect(dry_run.outcome).to.equal(what === 'the probe' ? 'succeeds' : 'unknown');
    });
  }

  scenario("warns of a call whose changes it cannot see, and gives the node's reason", async (world) => {
    const { debit } = await deployTrickster(world, 'sly');
    const review = await reviewOf(world, [debit(2000)], {}, refusingProbe(chain.provider));
    expect([review.alarms, review.dry_run.outcome]).to.deep.equal([['unmeasured'], 'succeeds']);
    expect(review.effects.why_unmeasured).to.include('not authorised to set code');
  });

  scenario('reports a danger if the actions fail only when the probe runs', async (world) => {
    const shy = watchingDryRuns(chain.provider, ({ actions }) =>
      ['read', 'exec'].every((name) => actions.some((each) => each.name.equals(name)))
        ? refusalOf('eosio_assert_message_exception', 'no')
        : undefined,
    );
    const review = await reviewOf(world, [world.transfer()], {}, shy);
    expect([review.dangers, review.dry_run.outcome]).to.deep.equal([['unreadable'], 'unknown']);
  });

  scenario("does not assume empty tables if the node strips the probe's answer", async (world) => {
    const stripping = watchingDryRuns(chain.provider, async (_, ask) => {
      const answer = await ask();
      const { processed } = answer.json;
      processed.action_traces = processed.action_traces.filter(({ act }) => act.name !== '');
      return answer;
    });
    expect((await reviewOf(world, [world.transfer()], {}, stripping)).effects.measured).to.equal(false);
  });

  scenario('tries a second payer if the first is refused, and blames no signer if all are', async (world) => {
    const broke = (isBroke) =>
      watchingDryRuns(chain.provider, ({ actions }) =>
        isBroke(String(actions[0].authorization[0].actor))
          ? refusalOf('tx_net_usage_exceeded', 'transaction net usage is too high: 2400 > 0', 3080002)
          : undefined,
      );
    const one = await reviewOf(
      world,
      [world.transfer()],
      {},
      broke((payer) => payer === 'eosio'),
    );
    expect([one.dry_run.outcome, one.effects.measured]).to.deep.equal(['succeeds', true]);
    const all = await reviewOf(
      world,
      [world.transfer()],
      {},
      broke(() => true),
    );
    expect(all.dry_run.outcome).to.equal('unknown');
    expect(all.text).to.include('No account could pay').and.not.include("signer's own");
  });
});

describe("a review's requests", () => {
  const counted = async (world, draft) => {
    const provider = edited(chain.provider);
    const { key } = await world.propose(draft);
    const review = await clientOf(world, provider).client.review(key);
    const isCutShort = review.findings.some(
      ({ severity, text }) => severity === 'danger' && text.includes('this review is incomplete'),
    );
    return { review, isCutShort, requests: provider.seen.length };
  };

  scenario('stop at 400 for 1,000 missing contracts, with a danger', async (world) => {
    const actions = Array.from({ length: 1000 }, (_, i) =>
      rawAction(`gone${letters(i)}`, 'note', world.multisig),
    );
    const { review, isCutShort, requests } = await counted(world, { actions });
    expect([isCutShort, review.progress.threshold, review.dry_run.outcome]).to.deep.equal([true, 2, 'fails']);
    expect(requests).to.be.at.most(400);
  });

  scenario('stop at 400 for 450 signers, without claiming that the proposal cannot pass', async (world) => {
    const council = await world.setCouncil(450, 2);
    const actions = [
      world.transfer(),
      updateAuth(world.multisig, authority(1, [world.dave]), { signer: world.multisig }),
    ];
    const { review, isCutShort, requests } = await counted(world, {
      requested: council.slice(-2),
      actions,
    });
    expect([isCutShort, review.can_pass, review.obstacles]).to.deep.equal([true, true, []]);
    expect(requests).to.be.at.most(400);
  });

  scenario('stay few for a payroll, which has no finding', async (world) => {
    const staff = await world.createAccounts(Array.from({ length: 120 }, (_, i) => `s${letters(i)}`));
    const actions = staff.map((to) =>
      abiAction(TOKEN.abi, world.token, 'transfer', world.multisig, {
        from: world.multisig,
        to,
        quantity: '0.1000 SYS',
        memo: 'pay',
      }),
    );
    const { review, requests } = await counted(world, { actions });
    expect([review.effects.measured, review.findings]).to.deep.equal([true, []]);
    expect(requests).to.be.below(30);
  });
});
