import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import * as errors from '../assembly/errors.js';
import { cli } from '../harness/cli.js';
import { ROOT } from '../harness/paths.js';
import { INPUT_CODES, NODE_CODES, REFUSAL_CODES } from '../src/antelope/error-codes.js';
import * as library from '../src/index.js';
import { SEVERITIES } from '../src/review/findings/finding.js';
import { ACCOUNT_FINDING_CODES } from '../src/treasury/findings.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

describe('the manual', () => {
  it('lists every error of the contract with a cause and a remedy, and no other', () => {
    const section = read('docs/reference/errors.md').split(/^## /m)[1];
    const listed = [...section.matchAll(/^\| `(.+?)` \| [^|]{5,} \| [^|]{5,} \|$/gm)].map((row) => row[1]);
    expect(listed).to.have.members(Object.values(errors));
  });

  it("misses no error of the contract, because all of the contract's texts are in errors.ts", () => {
    for (const path of filesIn('assembly', '.ts').filter((each) => !each.endsWith('errors.ts'))) {
      expect(
        read(path)
          .replace(/from '.*';|\/\/.*|\/\*.*?\*\//g, '')
          .replace(/\/\*.*?\*\//gs, ''),
        path,
      ).to.not.match(/['"`]/);
    }
  });

  it('mentions every error class and every other export of the library', () => {
    for (const name of Object.keys(library)) {
      expect(
        read(
          /.Error$/.test(name) && name !== 'MsigError'
            ? 'docs/reference/errors.md'
            : 'docs/reference/library.md',
        ),
      ).to.include(`\`${name}`);
    }
  });

  it('lists every error code, and no other', () => {
    const rows = read('docs/reference/errors.md')
      .split('### Codes')[1]
      .matchAll(/^\| (`.+?`) \|/gm);
    const listed = [...rows].flatMap(([, cell]) => cell.replaceAll('`', '').split(', '));
    expect(listed).to.have.members([...INPUT_CODES, ...REFUSAL_CODES, ...NODE_CODES, 'internal']);
  });

  it('lists every finding under its severity, with its meaning and what to check, and no other', () => {
    const sections = read('docs/reference/findings.md').split(/^## /m);
    const listed = ['Danger', 'Caution', 'Note'].flatMap((severity) =>
      sections
        .find((section) => section.startsWith(`${severity}s\n`))
        .split(/^### /m)
        .slice(1)
        .map((entry) => {
          expect(entry).to.match(/^\w+\n\n.{10,}\n\n\*\*What to check:\*\* .{10,}/s);
          return [entry.split('\n')[0], severity.toLowerCase()];
        }),
    );
    expect(listed).to.have.deep.members(Object.entries(SEVERITIES));
  });

  it("lists every finding of an account's check-up, with its meaning and what to check, and no other", () => {
    const rows = read('docs/reference/treasury.md')
      .split('## The check-up')[1]
      .split('## The ledger')[0]
      .matchAll(/^\| `(\w+)` \| [^|]{10,} \| [^|]{10,} \|$/gm);
    expect([...rows].map(([, code]) => code)).to.have.members(ACCOUNT_FINDING_CODES);
  });

  it('lists every flag of the command', async () => {
    const help = await Promise.all(
      [
        'propose',
        'send',
        'review',
        'approve',
        'decline',
        'account',
        'ledger',
        'history',
        'deploy',
        'web',
      ].map((name) => cli([name, '--help'])),
    );
    const flags = new Set(help.flatMap(({ stdout }) => stdout.match(/(?<=^ {2})--[a-z-]+/gm)));
    expect(flags.size).to.be.above(10);
    for (const flag of flags) expect(read('docs/reference/command.md')).to.include(`\`${flag}`);
  });

  it('links only to files and headings that exist', () => {
    for (const page of ['README.md', 'SECURITY.md', 'CONTRIBUTING.md', ...filesIn('docs', '.md')]) {
      for (const [, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        expect(existsSync(join(ROOT, target)), `${page}: ${file}`).to.equal(true);
        if (anchor) expect(read(target).toLowerCase().replaceAll(' ', '-'), page).to.include(`#-${anchor}\n`);
      }
    }
  });
});
