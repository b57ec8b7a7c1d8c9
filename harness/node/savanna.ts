// Sets up one finalizer, which switches a Spring chain to Savanna consensus.
import { ABI, Bytes, Checksum160, Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { struct } from '../../src/antelope/abi/define.js';
import { newAccount, rawAction, setCode, setPriv } from '../../src/antelope/builders.js';
import { fixtureWasm } from '../contracts.js';

// With the secret 1, the public key is the generator of BLS12-381, and no curve arithmetic is needed.
const SECRET = Buffer.alloc(32).fill(1, 0, 1);
const GENERATOR = Buffer.concat(
  [
    '17f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb',
    '08b3f481e3aaa0f1a09e30ed741d8ae4fcf5e095d5d00af600db18cb2c04b3edd03cc744a2888ae40caa232946c5e7e1',
  ].map((coordinate) => Buffer.from(coordinate, 'hex').reverse()),
);

const spelled = (key: Buffer): string =>
  Buffer.concat([key, Checksum160.hash(key).array.subarray(0, 4)]).toString('base64url');

export const FINALIZER_PROVIDER = `PUB_BLS_${spelled(GENERATOR)}=KEY:PVT_BLS_${spelled(SECRET)}`;

/** Transactions, to be pushed in order. */
export async function savannaTransactions(key: string): Promise<Action[][]> {
  const abi = ABI.from({
    structs: [
      struct('finalizer', { description: 'string', weight: 'uint64', public_key: 'bytes' }),
      struct('policy', { threshold: 'uint64', finalizers: 'finalizer[]' }),
    ],
  });
  const object = {
    threshold: 1,
    finalizers: [{ description: 'eosio', weight: 1, public_key: Bytes.from(GENERATOR) }],
  };
  return [
    [newAccount('finality', key)],
    [setCode('finality', await fixtureWasm('finalizers')), setPriv('finality')],
    [rawAction('finality', 'set', 'finality', Serializer.encode({ abi, type: 'policy', object }))],
  ];
}
