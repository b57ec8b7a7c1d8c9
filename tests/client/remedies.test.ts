// These tests follow an error's advice literally, to show that it works.
import { randomBytes } from 'node:crypto';
import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import {
  abiAction,
  authority,
  deleteAuth,
  level,
  linkAuth,
  rawAction,
  unlinkAuth,
  updateAuth,
} from '../../harness/builders.js';
import { SYSTEM_ABI } from '../../src/antelope/abi/system.js';
import { keyAuthority } from '../../src/antelope/builders.js';
import { keySigner } from '../../src/index.js';
import { clientOf, errorText, prepare } from '../support/client.js';
import { answerOf, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const refusal = (attempt) => errorText(attempt, 'refused');

describe("an error's advice works", () => {
  scenario('when approve is linked to a permission under owner', async (world, [, bob]) => {
    const { send } = clientOf(world);
    const proposal = await world.propose();
    await world.push(updateAuth(`${world.bob}@cold`, world.byKey, { parent: 'owner' }));
    await world.push(linkAuth(`${world.bob}@cold`, world.contract, 'approve'));
    const [, data, signer] = /linkauth '(.*)' -p (\S+)/.exec(
      await refusal(send(proposal.approveAction(bob))),
    );
    await world.push(abiAction(SYSTEM_ABI, 'eosio', 'linkauth', signer, JSON.parse(data)));
    await send(proposal.approveAction(bob));
    expect((await proposal.status()).approved).to.equal(1);
  });

  scenario('when the proposal itself creates a permission that it declares', async (world) => {
    const ops = `${world.multisig}@ops`;
    const actions = [
      updateAuth(ops, authority(2, [...world.signers]), { signer: world.multisig }),
      updateAuth(`${world.multisig}@sub`, world.byKey, { parent: 'ops', signer: ops }),
    ];
    const text = await refusal(prepare(world, { actions }));
    expect(text).to.not.include('does not exist');
    const after = Number(/Split the proposal after action (\d)/.exec(text)[1]);
    for (const part of [actions.slice(0, after), actions.slice(after)]) {
      await (
        await world.approved({ actions: (await prepare(world, { actions: part })).transaction.actions })
      ).exec();
    }
  });

  scenario("when an approval's permission has been deleted", async (world, [, bob]) => {
    const { client, actions, send } = clientOf(world);
    const proposal = await world.approved();
    await world.push(unlinkAuth(world.bob, world.contract), deleteAuth(bob));
    expect((await client.review(proposal.key)).state).to.equal('ready');
    for (const level of [bob, world.bob]) {
      expect(await refusal(send(proposal.unapproveAction(level)))).to.include(
        `\`cyber-msig invalidate ${world.bob}\``,
      );
    }
    await send(actions.invalidate(world.bob));
    expect(await refusal(send(proposal.execAction())))
      .to.include(`${bob} cannot approve`)
      .and.not.include('can approve again');
  });
});

describe('a signer who declines with the wrong permission', () => {
  scenario('is told which permission to sign with, and is not told to approve', async (world, [, bob]) => {
    const { actions, send } = clientOf(world);
    const { key } = await world.propose();
    expect(await refusal(send(actions.decline(key, world.bob, 'No'))))
      .to.include(`Sign as ${bob} instead`)
      .and.not.match(/\bapprove\b/i);
    expect(await send(actions.decline(key, bob, 'No'))).to.include({ confirmed: true });
  });
});

describe('the checks before signing', () => {
  // On Spring, each run of the checks makes one dry run of an `exec`.
  const spring = () =>
    edited(chain.provider, async (name, _, ask) =>
      name === 'get_info'
        ? answerOf({
            ...(await ask()).json,
            server_version_string: 'v1.2.2',
            earliest_available_block_num: 1,
          })
        : undefined,
    );
  const dryRunsOn = ({ seen }) => seen.filter((name) => name === 'compute_transaction').length;

  scenario('run once for several results of one handover', async (world) => {
    const provider = spring();
    const handover = await clientOf(world, provider).client.handover([(await world.approved()).execAction()]);
    await Promise.all([handover.unsigned(), handover.signingRequest()]);
    expect(dryRunsOn(provider)).to.equal(1);
  });

  scenario('run once when keys sign and a resource provider is asked', async (world) => {
    const provider = spring();
    const resourceProvider = { call: async () => answerOf({}, 400) };
    const exec = (await world.approved()).execAction();
    await clientOf(world, provider).client.send([exec], keySigner([chain.key]), { resourceProvider });
    // The second dry run measures the resources, after the provider has made no offer.
    expect([dryRunsOn(provider), await world.balance()]).to.deep.equal([2, 10]);
  });
});

describe('a proposer is warned', () => {
  scenario('of each requested permission that can never approve', async (world, [alice]) => {
    const code = `${world.token}@eosio.code`;
    await world.push(updateAuth(world.multisig, authority(2, [alice, code])));
    const { warnings } = await prepare(world, { request: [alice, code, `${world.dave}@none`, 'nobody'] });
    expect(warnings.map((text) => text.replace(/(:|, because).*/, ''))).to.deep.equal([
      `${code} can never approve`,
      `${world.dave}@none cannot approve`,
      'nobody@active cannot approve',
      'The other requested permissions cannot pass the proposal on their own.',
    ]);
  });

  scenario('of a signing request that is too long for a QR code', async (world) => {
    const codes = [];
    const { client } = clientOf(world, chain.provider, { onWarning: ({ code }) => codes.push(code) });
    for (const size of [1000, 3000]) {
      const draft = await world.draft({
        actions: [rawAction(world.fund, 'note', world.multisig, randomBytes(size))],
      });
      await client.signingRequest([draft.proposeAction()]);
      expect(codes).to.deep.equal(size > 2000 ? ['too_long_for_qr'] : []);
    }
  });
});

describe('a payer', () => {
  scenario(
    'is listed first, and never authorizes an action of a different contract',
    async (world, [, bob]) => {
      const { client } = clientOf(world);
      const proposal = await world.propose();
      const levelsOf = async (action) =>
        (await client.unsigned([action], { payer: world.dave })).actions.map(({ authorization }) =>
          authorization.join(),
        );
      expect(await levelsOf(client.actions.approve(proposal.key, bob, proposal.hash))).to.deep.equal([
        `${world.dave}@active,${bob}`,
      ]);
      expect(await levelsOf(world.transfer())).to.deep.equal([
        `${world.dave}@active`,
        `${world.multisig}@active`,
      ]);
      await client.send([world.transfer()], keySigner([chain.key]), { payer: world.dave });
      expect(await world.balance()).to.equal(10);
    },
  );

  scenario('signs with its own wallet, after the signer', async (world) => {
    const { client, actions } = clientOf(world);
    const payerKey = PrivateKey.generate('K1');
    await world.push(updateAuth(world.dave, keyAuthority(payerKey.toPublic())));
    const chainId = await client.chainId();
    const walletOf = (key) => ({
      sign: async (transaction) => ({
        transaction,
        signatures: [key.signDigest(transaction.signingDigest(chainId))],
      }),
    });
    const options = { payer: world.dave, payerWallet: walletOf(payerKey) };
    for (const action of [actions.invalidate(world.bob), world.transfer()]) {
      const signer = action.authorization[0];
      const receipt = await client.sendThrough([action], walletOf(chain.key), options);
      expect(receipt, String(signer)).to.include({ confirmed: true });
    }
  });

  scenario('never authorizes an action that was read from a file', async (world, [, bob, carol]) => {
    const { client } = clientOf(world);
    const [proposal, own] = [
      await world.propose(),
      await world.propose({ proposer: world.carol, name: 'own' }),
    ];
    const trx = proposal.fields.transaction;
    for (const [name, data] of [
      ['approve', { ...proposal.key, level: level(carol), proposal_hash: proposal.hash }],
      ['unapprove', { ...proposal.key, level: level(carol), reason: 'No' }],
      ['cancel', { ...own.key, canceler: world.carol }],
      ['invalidate', { account: world.carol }],
      [
        'propose',
        { proposer: world.carol, proposal_name: 'planted', requested: world.signers.map(level), trx },
      ],
    ]) {
      const { signable, dry_run } = await client.prepareSend(JSON.stringify(world.action(name, bob, data)));
      expect(dry_run.outcome, name).to.equal('fails');
      const before = await world.snapshot();
      expect(
        await errorText(client.send(signable, keySigner([chain.key]), { payer: carol }), 'refused'),
      ).to.include(`missing authority of ${world.carol}`);
      expect(await world.snapshot()).to.deep.equal(before);
    }
  });
});
