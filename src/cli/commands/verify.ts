import type { Command } from 'commander';
import { dropInContract, msigContract } from '../../artifacts/contracts.js';
import { authorityLines, indented, line } from '../../internal.js';
import { contextOf } from '../context.js';

export async function verify(command: Command): Promise<void> {
  const { client, report } = contextOf(command);
  const main = await client.verify(msigContract());
  const other = main.abi_matches ? undefined : await client.verify(dropInContract());
  const result = { ...(other?.abi_matches ? other : main), drop_in: Boolean(other?.abi_matches) };
  const verdict = (part: string, same: boolean) =>
    line(
      `The ${part} of ${result.contract} ${same ? 'matches' : 'differs from'} this build.`,
      0,
      same ? 'good' : 'bad',
    );
  report(result, [
    verdict('code', result.code_matches),
    line(`deployed  ${result.code_hash}`, 1),
    line(`built     ${result.expected_code_hash}`, 1),
    verdict('ABI', result.abi_matches),
    ...(result.drop_in ? [line('The account has the drop-in ABI.', 1)] : []),
    line(`${result.contract} is ${result.privileged ? '' : 'not '}privileged.`),
    line(`Anyone who controls one of ${result.contract}'s own permissions below can replace its code:`),
    ...indented(result.controllers.flatMap(({ level, authority }) => authorityLines(`${level}:`, authority))),
  ]);
  if (!result.code_matches || !result.abi_matches) process.exitCode = 1;
}
