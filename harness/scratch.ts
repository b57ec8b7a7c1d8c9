import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = mkdtempSync(join(tmpdir(), 'cyber-msig-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** An empty folder that is deleted when this process ends. */
export function scratchFolder(): string {
  return mkdtempSync(join(root, 'scratch-'));
}
