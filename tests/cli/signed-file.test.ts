import { PackedTransaction, SignedTransaction, Transaction } from '@wharfkit/antelope';
import { expect } from 'chai';
import { cli } from '../../harness/cli.js';
import { serve } from '../../harness/server.js';
import { clientOf, prepare } from '../support/client.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

async function signedPayment(world) {
  const { client } = clientOf(world);
  const transaction = Transaction.from(await client.unsigned([world.transfer()]));
  const signatures = [chain.key.signDigest(transaction.signingDigest(await client.chainId()))];
  return { transaction, signatures, signed: SignedTransaction.from({ ...transaction, signatures }) };
}

describe('a file that is already signed', () => {
  scenario('gets a caution with its id, in every form and among other files', async (world) => {
    const { client } = clientOf(world);
    const { transaction, signatures, signed } = await signedPayment(world);
    const said = ({ findings }) =>
      findings.flatMap(({ code, text }) => (code === 'already_signed' ? text : []));
    const packed = PackedTransaction.fromSigned(signed).toJSON();
    for (const form of [
      signed,
      packed,
      PackedTransaction.fromSigned(signed, 0),
      { transaction, signatures },
      { transaction: signed },
      { ...packed, signatures: [], transaction: signed },
    ]) {
      const file = JSON.stringify(form);
      for (const review of [
        await client.prepareSend(file),
        await client.prepareSend([JSON.stringify(world.transfer(1)), file]),
        await prepare(world, { actions: file }),
      ]) {
        expect(said(review).join()).to.include('already signed').and.include(String(transaction.id));
      }
    }
    const partial = JSON.stringify({ actions: transaction.actions, signatures });
    expect(said(await client.prepareSend(partial)).join()).to.include("check the account's history");
    for (const form of [transaction, { ...transaction, signatures: [] }, { ...packed, signatures: [] }]) {
      expect(said(await client.prepareSend(JSON.stringify(form)))).to.deep.equal([]);
    }
  });

  scenario('is sent without a terminal only with --yes', async (world) => {
    const server = await serve(chain);
    const options = {
      input: JSON.stringify((await signedPayment(world)).signed),
      env: { CYBER_MSIG_KEY: chain.key.toWif() },
    };
    const send = (...flags) => cli(['send', '-', '--wait', 'none', '--url', server.url, ...flags], options);
    const refused = await send();
    expect([refused.status, server.seen.includes('send_transaction')]).to.deep.equal([2, false]);
    const { status, stderr } = await send('--yes');
    server.close();
    expect([status, stderr.includes('already signed'), await world.balance()]).to.deep.equal([0, true, 10]);
  });
});
