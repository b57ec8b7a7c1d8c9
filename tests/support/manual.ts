import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { COMMAND } from '../../harness/cli.js';
import { scratchFolder } from '../../harness/scratch.js';
import { ROOT } from '../../scripts/paths.js';

/** A page's code blocks in one language. */
export function blocksOf(text, language) {
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
}

export const readPage = (path) => readFileSync(join(ROOT, path), 'utf8');

/** The search path, with the built command on it. */
export function pathWithCommand(path = process.env.PATH) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cyber-msig'), `#!/bin/sh\nexec '${process.execPath}' '${COMMAND}' "$@"\n`, {
    mode: 0o755,
  });
  return folder + delimiter + path;
}
