// A contract that sends what it is given, as core.vaulta and eosio.wrap do.
import { ABI, Serializer } from '@wharfkit/antelope';
import { actionsOf, PERMISSION_LEVEL, struct } from '../../src/antelope/abi/define.js';
import { rawAction, setContract, setPriv } from '../../src/antelope/builders.js';
import { join, packBytes, packNames, PROBE } from './probe.js';

const actions = [
  struct('d', { packed: 'bytes' }),
  struct('h', { whatever: 'deed' }),
  struct('memorandum', { about: 'name', wishes: 'deed[]?' }),
];
const deed = struct('deed', { code: 'name', verb: 'name', by: 'permission_level[]', args: 'bytes' });

const abi = ABI.from({
  version: 'eosio::abi/1.1',
  structs: [...actions, deed, PERMISSION_LEVEL],
  actions: actionsOf(actions),
});

export async function deployForwarder(world, role, privileged) {
  const [account] = await world.createAccounts([role]);
  await world.push(...setContract(account, { wasm: PROBE.wasm, abi }), setPriv(account, privileged));
  const call = (name, signer, ...parts) => rawAction(account, name, signer, join(...parts));
  const packed = (object) => Serializer.encode({ object });
  return {
    account,
    /** Its data does not show what it will send. */
    opaque: (action, signer = world.multisig) => call('d', signer, packBytes(packed(action))),
    /** Its data has the type of an action. */
    typed: (action, signer = world.multisig) => call('h', signer, packed(action)),
    /** Its data contains the action, but it sends nothing. */
    holding: (action) => call('memorandum', world.multisig, packNames(account), '0101', packed(action)),
  };
}
