import { delimiter } from 'node:path';
import { COMMAND } from '../../harness/cli.js';
import { writeLauncher } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';

/** Returns a value for PATH in which `cyber-msig` is the built command. */
export function pathWithCommand() {
  const folder = scratchFolder();
  writeLauncher(folder, 'cyber-msig', [process.execPath, COMMAND]);
  return folder + delimiter + process.env.PATH;
}
