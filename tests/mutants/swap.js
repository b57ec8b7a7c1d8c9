// A module hook that loads MUTANT_SOURCE in place of the file MUTANT_PATH, so that the tree is never edited.
import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

export function load(url, context, next) {
  if (url.split('?')[0] !== String(pathToFileURL(process.env.MUTANT_PATH))) return next(url, context);
  return { format: 'module', source: readFileSync(process.env.MUTANT_SOURCE, 'utf8'), shortCircuit: true };
}
