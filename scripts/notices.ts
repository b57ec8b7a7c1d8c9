// The notices that the licences of bundled code ask for.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';

function licenceText(folder: string): string {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8').trim();
  const names = readdirSync(folder).sort();
  const files = names.filter((name) => /^(licen[sc]e|copying|notice)/i.test(name));
  if (files.length > 0) return files.map(read).join('\n\n');
  const readme = names
    .filter((name) => /^readme/i.test(name))
    .map(read)
    .join('\n');
  return (
    /^#* *licen[sc]e\b.*/ims.exec(readme)?.[0] ??
    'The package carries no text of its own. The standard terms of that licence apply.'
  );
}

function notice(folder: string): string {
  const { name, version, license, licenses, author, repository } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const facts = {
    Licence: license ?? licenses?.[0]?.type,
    Author: author?.name ?? author,
    Source: repository?.url ?? repository ?? `the npm package ${name}`,
  };
  const lines = Object.entries(facts).flatMap(([label, fact]) => (fact ? `${label}: ${fact}` : []));
  return [`== ${name} ${version}`, ...lines, '', licenceText(folder)].join('\n');
}

/** @param paths Of the bundled files, from the project's root. */
export function notices(paths: string[]): string {
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const each = new Set([...folders].map((folder) => notice(join(ROOT, folder))));
  return `${['This build holds code from these packages.', ...[...each].sort()].join('\n\n\n')}\n`;
}
