import type { Command } from 'commander';
import { dropInContract, msigContract } from '../../artifacts/contracts.js';
import { line } from '../../internal.js';
import { contextOf } from '../context.js';
import { deliver } from '../deliver.js';
import type { DeliveryOptions } from '../deliver.js';

function codePermissionAdvice(contract: string): string[] {
  return [
    `${contract} is not privileged. It can execute proposals only for permissions that list ${contract}@eosio.code with enough weight to meet their threshold. To add it to ACCOUNT@active, run:`,
    `cleos set account permission ACCOUNT active ${contract} --add-code -p ACCOUNT@owner`,
    `After that, anyone who can replace the code on ${contract} also controls ACCOUNT@active.`,
  ];
}

export async function deploy(command: Command): Promise<void> {
  const context = contextOf<DeliveryOptions & { privileged?: boolean; dropIn?: boolean }>(command);
  const { actions, current } = await context.client.prepareDeployment(
    context.options.dropIn ? dropInContract() : msigContract(),
    context.options.privileged,
  );
  const { contract, expected_code_hash: code_hash } = current;
  const privileged = current.privileged || Boolean(context.options.privileged);
  const notes = privileged ? [] : codePermissionAdvice(contract);
  if (contract === 'eosio.msig' && !context.options.dropIn) {
    notes.push(
      "Some wallets misread the description column in this ABI's proposal table. On the account eosio.msig, deploy with --drop-in to avoid that.",
    );
  }
  const json = { contract, code_hash, privileged, notes };
  const lines = [`Code hash ${code_hash}`, ...notes].map((text) => line(text));
  if (actions.length > 0) {
    await deliver(context, { actions, done: `Deployed to ${contract}.`, json, lines });
  } else {
    context.report(json, [
      line(`${contract} already has this build. Nothing was sent.`, 0, 'good'),
      ...lines,
    ]);
  }
}
