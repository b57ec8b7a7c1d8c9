// A chain with the system contract, a signer who has no CPU or NET, and a resource provider.
import { inflateRawSync } from 'node:zlib';
import { ABI, PrivateKey, Transaction } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import { call } from '../../harness/chain.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { PublicChain } from '../../harness/node/public-chain.js';
import { serve } from '../../harness/server.js';
import { letters } from '../../harness/world.js';
import { actionsOf, struct } from '../../src/antelope/abi/define.js';
import { RESOURCES_ABI } from '../../src/antelope/abi/resources.js';
import {
  abiAction,
  authority,
  keyAuthority,
  linkAuth,
  rawAction,
  setAbi,
  updateAuth,
} from '../../src/antelope/builders.js';
import { payingAction } from '../../src/chain/transaction.js';

// The await makes mocha load these suites as ES modules. Otherwise the client's late imports would be a second copy.
const { keySigner, MsigClient } = await import('../../src/index.js');

const NOOP = struct('noop', {});

/** The action with which Greymass's provider, Fuel, pays. */
export const FUEL_NOOP = rawAction('greymassnoop', 'noop', 'greymassfuel@cosign');

export const feeOf = (level, quantity, to = 'fuel.gm') =>
  abiAction(TOKEN.abi, 'eosio.token', 'transfer', level, {
    from: level.split('@')[0],
    to,
    quantity,
    memo: 'Fuel Transaction Fee',
  });

export const ramFor = (level, bytes, receiver = level.split('@')[0]) =>
  abiAction(RESOURCES_ABI, 'eosio', 'buyrambytes', level, { payer: level.split('@')[0], receiver, bytes });

/** Answers as greymass/resource-provider does. `edit` returns the actions to offer, or a reason to make no offer. */
async function startProvider(provider, chainId, key) {
  const state = { asked: [], key, header: {}, edit: (actions) => [FUEL_NOOP, ...actions] };
  const server = await serve({ provider }, ({ url, params, response }) => {
    const reply = (code, body) =>
      Boolean(
        response
          .writeHead(code, { 'access-control-allow-origin': '*' })
          .end(JSON.stringify({ code, ...body })),
      );
    if (url !== '/v1/resource_provider/request_transaction') return reply(404, {});
    const request = SigningRequest.from(params.request, { zlib: { inflateRaw: inflateRawSync } });
    const given = request.getRawTransaction();
    state.asked.push({ ...params, transaction: given });
    const actions = state.edit([...given.actions], `${params.signer.actor}@${params.signer.permission}`);
    if (typeof actions === 'string') return reply(400, { message: actions });
    const transaction = Transaction.from({ ...given, ...state.header, actions });
    const data = {
      request: ['transaction', transaction],
      signatures: [state.key.signDigest(transaction.signingDigest(chainId))],
      version: null,
    };
    // The stated fee is always the same, whatever the actions really charge.
    const costs = { cpu: '0.0009 EOS', net: '0.0001 EOS', ram: '0.0000 EOS' };
    return actions.length > given.actions.length + 1
      ? reply(402, {
          message: 'Fee required to complete transaction.',
          data: { ...data, fee: '0.0010 EOS', costs },
        })
      : reply(200, { data });
  });
  const initial = { ...state };
  return Object.assign(state, server, { reset: () => Object.assign(state, initial, { asked: [] }) });
}

/** `ann` has resources. Each `newSigner` has tokens but no CPU or NET, and is asked to approve a payment from `vault`. */
export function useResourceChain() {
  const setting = { fuelKey: PrivateKey.generate('K1'), payerKey: PrivateKey.generate('K1') };
  let signers = 0;

  before(async function () {
    this.timeout(180_000);
    const bed = await PublicChain.start({ 'eosio.msig': MSIG });
    const { producer } = bed;
    const { chain_id: chainId } = await call(producer.provider, 'get_info');
    for (const name of ['ann', 'sponsor', 'greymassfuel']) {
      await bed.createAccount(name, { stake: 100_000, ram: 900_000, balance: 100 });
    }
    for (const name of ['vault', 'greymassnoop', 'fuel.gm']) await bed.createAccount(name, { balance: 100 });
    const push = (...actions) => producer.push([payingAction('bank@active'), ...actions]);
    await push(
      setAbi('greymassnoop', ABI.from({ structs: [NOOP], actions: actionsOf([NOOP]) })),
      updateAuth('greymassfuel@cosign', keyAuthority(setting.fuelKey.toPublic())),
      updateAuth('sponsor', keyAuthority(setting.payerKey.toPublic())),
    );
    await push(
      ...['greymassnoop', 'eosio', 'eosio.msig', 'eosio.token'].map((code) =>
        linkAuth('greymassfuel@cosign', code),
      ),
    );
    await bed.openPowerup();
    const client = new MsigClient({ url: producer.url, contract: 'eosio.msig' });
    const provider = await startProvider(producer.provider, chainId, setting.fuelKey);
    Object.assign(setting, { bed, push, chainId, client, provider, url: producer.url, key: producer.key });
  });
  afterEach(() => setting.provider.reset());
  after(() => [setting.provider?.close, () => setting.bed?.stop()].forEach((stop) => stop?.()));

  setting.balance = async (account) =>
    parseFloat(
      (
        await call(setting.bed.producer.provider, 'get_currency_balance', { code: 'eosio.token', account })
      )[0] ?? '0',
    );

  setting.newSigner = async (options = {}) => {
    const name = `signer.${letters(signers++)}`;
    await setting.bed.createAccount(name, { balance: 10, ...options });
    await setting.push(updateAuth('vault', authority(2, ['ann', name])));
    const actions = [setting.bed.transfer('vault', 'ann', 1)];
    const { action, hash } = await setting.client.prepareProposal({ proposer: 'ann', name, actions });
    await setting.client.send([action], keySigner([setting.key]));
    const [id, level] = [{ proposer: 'ann', proposal_name: name }, `${name}@active`];
    const hasApproved = async () =>
      (await setting.client.review(id, { isQuick: true })).approvals.some(
        (each) => each.level === level && each.status === 'approved',
      );
    return {
      name,
      level,
      id,
      hash,
      approval: [setting.client.actions.approve(id, level, hash)],
      hasApproved,
    };
  };
  return setting;
}
