// Collects the licence notices of the packages in a bundle, as their licences require.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../harness/paths.js';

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

/** @param paths The bundled files, relative to the project's root. */
export function notices(paths: string[]): string {
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const each = new Set([...folders].map((folder) => notice(join(ROOT, folder))));
  return `${['This build contains code from these packages.', ...[...each].sort()].join('\n\n\n')}\n`;
}

/**
 * Prints each long paragraph once. Many packages use the same licence text, which would otherwise fill 4% of the page.
 * A paragraph with a copyright line always stays with its package.
 */
export function withoutRepeats(text: string): string {
  const firstSeenUnder = new Map<string, string>();
  let heading = '';
  const paragraphs = text.split(/\r?\n\s*\n/).map((paragraph) => {
    heading = /^== (.*)/.exec(paragraph)?.[1] ?? heading;
    const words = paragraph.trim().split(/\s+/);
    if (words.length < 20 || /^\s*(==|copyright\b.*\d{4})/im.test(paragraph)) return paragraph;
    const earlier = firstSeenUnder.get(words.join(' '));
    if (earlier) return `[The paragraph "${words.slice(0, 4).join(' ')} ...", as under ${earlier}.]`;
    firstSeenUnder.set(words.join(' '), heading);
    return paragraph;
  });
  return paragraphs.join('\n\n');
}
