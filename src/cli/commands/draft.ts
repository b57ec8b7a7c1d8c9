import type { Command } from 'commander';
import type { DraftRequest } from '../../index.js';
import { badInput, excerpt, formatDuration, line, listed } from '../../internal.js';
import { readBuilds } from '../builds.js';
import { contextOf } from '../context.js';
import { readActionFiles, readInput, requireOneStandardInput } from '../files.js';
import { print, warningLine } from '../terminal.js';

/** Standard output carries only the file, so that it can be piped. */
async function printDraft(command: Command, request: DraftRequest): Promise<void> {
  const { client, options } = contextOf<{ after?: string }>(command);
  const after = options.after === undefined ? undefined : await readActionFiles([options.after]);
  const { file, messages, original } = await client.draft(request, { after });
  if (original?.delay_sec) {
    const delay = formatDuration(original.delay_sec);
    messages.push({
      severity: 'warning',
      text: `The original proposal had a delay, which is not copied. To keep the delay, propose the copy with --delay ${delay}.`,
    });
  }
  process.stdout.write(file);
  print(
    messages.map(({ severity, text }) => (severity === 'warning' ? warningLine(text) : line(text))),
    process.stderr,
  );
}

export function transfer(command: Command, from: string, to: string, quantity: string[]): Promise<void> {
  return printDraft(command, {
    ...command.opts<object>(),
    kind: 'transfer',
    from,
    to,
    quantity: quantity.join(' '),
  });
}

export async function payroll(command: Command, from: string, path: string): Promise<void> {
  requireOneStandardInput([path, command.opts().after]);
  return printDraft(command, {
    ...command.opts<object>(),
    kind: 'payroll',
    from,
    file: await readInput(path),
  });
}

export function members(command: Command, level: string): Promise<void> {
  return printDraft(command, { ...command.opts<object>(), kind: 'members', level });
}

export function link(command: Command, level: string, targets: string[]): Promise<void> {
  return printDraft(command, { ...command.opts<object>(), kind: 'link', level, targets });
}

export async function contract(command: Command, account: string, folder: string): Promise<void> {
  const [build, ...others] = await readBuilds(folder);
  if (!build || others.length > 0) {
    const names = listed([build, ...others].map((each) => excerpt(each?.name ?? '')));
    throw badInput('invalid_file', `${excerpt(folder)} contains several builds: ${names}.`, [
      'Give a folder that contains only one .wasm file and its .abi file.',
    ]);
  }
  return printDraft(command, { kind: 'contract', account, build });
}

export function approval(
  command: Command,
  proposer: string,
  proposal_name: string,
  level: string,
): Promise<void> {
  return printDraft(command, { kind: 'approval', proposer, proposal_name, level });
}

export function call(
  command: Command,
  level: string,
  contract: string,
  action: string,
  data = '{}',
): Promise<void> {
  return printDraft(command, { kind: 'call', signers: level.split(','), contract, action, data });
}

export function again(command: Command, proposer: string, proposal_name: string): Promise<void> {
  return printDraft(command, { ...command.opts<object>(), kind: 'again', proposer, proposal_name });
}

export function setup(command: Command, account: string): Promise<void> {
  return printDraft(command, { ...command.opts<object>(), kind: 'setup', account });
}
