import type { Command } from 'commander';
import { dropInContract, msigContract } from '../../artifacts/contracts.js';
import { line } from '../../internal.js';
import { contextOf } from '../context.js';
import { deliver } from '../write.js';
import type { WriteOptions } from '../write.js';

function grantAdvice(contract: string): string[] {
  return [
    `${contract} is not privileged. It can act only for permissions that list ${contract}@eosio.code with enough weight to meet their threshold. To grant that:`,
    `cleos set account permission ACCOUNT active ${contract} --add-code -p ACCOUNT@owner`,
    `Whoever can replace the code on ${contract} then controls that permission.`,
  ];
}

export async function deploy(command: Command): Promise<void> {
  const context = contextOf<WriteOptions & { privileged?: boolean; dropIn?: boolean }>(command);
  const { actions, current } = await context.client.prepareDeployment(
    context.options.dropIn ? dropInContract() : msigContract(),
    context.options.privileged,
  );
  const { contract, expected_code_hash: code_hash } = current;
  const privileged = current.privileged || Boolean(context.options.privileged);
  const notes = privileged ? [] : grantAdvice(contract);
  if (contract === 'eosio.msig' && !context.options.dropIn) {
    notes.push(
      'Some wallets misread the description column of this ABI. Under the name eosio.msig, prefer --drop-in.',
    );
  }
  const json = { contract, code_hash, privileged, notes };
  const lines = [`Code hash ${code_hash}`, ...notes].map((text) => line(text));
  if (actions.length > 0) {
    await deliver(context, { actions, done: `Deployed to ${contract}.`, json, lines });
  } else {
    context.report(json, [
      line(`${contract} has this build already. Nothing was sent.`, 0, 'good'),
      ...lines,
    ]);
  }
}
