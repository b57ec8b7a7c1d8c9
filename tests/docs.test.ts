import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import * as errors from '../assembly/errors.js';
import { cli } from '../harness/cli.js';
import { ROOT } from '../scripts/paths.js';
import { INPUT_CODES, NODE_CODES, REFUSAL_CODES } from '../src/antelope/error-codes.js';
import { playStory } from '../src/demo/story.js';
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

  it('can rely on that list, as the contract has no text outside errors.ts', () => {
    for (const path of filesIn('assembly', '.ts').filter((each) => !each.endsWith('errors.ts'))) {
      expect(
        read(path)
          .replace(/from '.*';|\/\/.*|\/\*.*?\*\//g, '')
          .replace(/\/\*.*?\*\//gs, ''),
        path,
      ).to.not.match(/['"`]/);
    }
  });

  it("lists every kind of the library's errors, and every export", () => {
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

  it('lists every finding with its severity, and no other', () => {
    const rows = read('docs/reference/findings.md').matchAll(/^\| `(\w+)` \| (\w+) \| .{10,} \|$/gm);
    expect(Object.fromEntries([...rows].map(([, code, severity]) => [code, severity]))).to.deep.equal(
      SEVERITIES,
    );
  });

  it('lists every finding about an account, and no other', () => {
    const rows = read('docs/reference/treasury.md')
      .split('## The check-up')[1]
      .split('## The ledger')[0]
      .matchAll(/^\| `(\w+)` \|/gm);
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

  it("shows in the signer's guide a review as it really prints", async () => {
    const timeless = (text) => text.replace(/[0-9a-f]{64}|\d{4}-\S+Z/g, '…');
    const { review } = (await playStory()).find((step) => step.review);
    expect(timeless(read('docs/guides/review-and-approve.md'))).to.include(
      timeless(library.renderReview(review)),
    );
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
