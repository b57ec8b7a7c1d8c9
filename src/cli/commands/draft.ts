import type { Command } from 'commander';
import type { DraftRequest } from '../../index.js';
import { badInput, excerpt, line, listed } from '../../internal.js';
import { readBuilds } from '../builds.js';
import { contextOf } from '../context.js';
import { readInput } from '../files.js';
import { print } from '../terminal.js';

/** Standard output carries only the file, so that it can be piped. */
async function write(command: Command, request: DraftRequest): Promise<void> {
  const { file, notes } = await contextOf(command).client.draft(request);
  process.stdout.write(file);
  print(
    notes.map((note) => line(note, 0, note.includes('Warning:') ? 'warning' : undefined)),
    process.stderr,
  );
}

export function transfer(command: Command, from: string, to: string, quantity: string[]): Promise<void> {
  return write(command, {
    ...command.opts<object>(),
    kind: 'transfer',
    from,
    to,
    quantity: quantity.join(' '),
  });
}

export async function payroll(command: Command, from: string, path: string): Promise<void> {
  return write(command, { ...command.opts<object>(), kind: 'payroll', from, file: await readInput(path) });
}

export function members(command: Command, level: string): Promise<void> {
  return write(command, { ...command.opts<object>(), kind: 'members', level });
}

export function link(command: Command, level: string, targets: string[]): Promise<void> {
  return write(command, { ...command.opts<object>(), kind: 'link', level, targets });
}

export async function contract(command: Command, account: string, folder: string): Promise<void> {
  const [build, ...others] = await readBuilds(folder);
  if (!build || others.length > 0) {
    const names = listed([build, ...others].map((each) => excerpt(each?.name ?? '')));
    throw badInput('invalid_file', `${excerpt(folder)} holds several builds: ${names}.`, [
      'Give a folder with one .wasm and its .abi.',
    ]);
  }
  return write(command, { kind: 'contract', account, build });
}

export function approval(
  command: Command,
  proposer: string,
  proposal_name: string,
  level: string,
): Promise<void> {
  return write(command, { kind: 'approval', proposer, proposal_name, level });
}
