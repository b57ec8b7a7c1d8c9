// The guides to deploying and setting up have suites of their own.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { scratchFolder } from '../../harness/scratch.js';
import { balanceOf } from '../../harness/story-chain.js';
import { ROOT } from '../../scripts/paths.js';
import { blocksOf, pathWithCommand, readPage } from '../support/manual.js';
import { sessionFor } from '../support/session.js';
import { useStoryChain } from '../support/story-cli.js';
import { onTerminal } from '../support/terminal.js';

describe("the manual's code blocks, run as they are written", () => {
  const story = useStoryChain();
  const covered = new Set(['docs/guides/deploy-the-contract.md', 'docs/guides/set-up-a-multisig.md']);
  const fund = () => balanceOf(story.chain, 'fund');

  /** The lines that start npm are checked below: the suite itself runs under them. */
  async function follow(page, env = {}) {
    covered.add(page);
    const script = blocksOf(readPage(page), 'sh')
      .join('')
      .replace(/^npm .*/gm, '')
      .replaceAll('http://127.0.0.1:8888', story.chain.url);
    const { status, screen } = await onTerminal(
      ['bash', '-euc', script],
      { ...story.env, ...env, PATH: pathWithCommand() },
      async () => 'y\n',
    );
    expect(status, screen).to.equal(0);
    return screen;
  }

  for (const pages of [['README.md'], ['docs/reference/drafts.md', 'docs/guides/review-and-approve.md']]) {
    it(`pay the fund, in ${pages.join(' and ')}`, async () => {
      const before = await fund();
      for (const page of pages) await follow(page);
      expect((await fund()) - before).to.equal(10);
    });
  }

  it('show the treasury and its payments, in docs/reference/treasury.md', async () => {
    expect(await follow('docs/reference/treasury.md')).to.match(
      /Holdings of multisig[^]*Proposal sendtofund by alice/,
    );
  });

  it('verify a deployment, in SECURITY.md', async () => {
    expect(await follow('SECURITY.md', { URL: story.chain.url, ACCOUNT: 'cyber.msig' })).to.include(
      'The code of cyber.msig matches',
    );
  });

  it('approve with a session and with a key, in docs/reference/library.md', async () => {
    covered.add('docs/reference/library.md');
    await story.json('propose alice sendtofund examples/transfer.json');
    const source = blocksOf(readPage('docs/reference/library.md'), 'js')
      .join('')
      .replaceAll("'cyber.msig'", `'${pathToFileURL(join(ROOT, 'dist/lib/index.js'))}'`)
      .replaceAll('http://127.0.0.1:8888', story.chain.url);
    const file = join(scratchFolder(), 'example.mjs');
    writeFileSync(
      file,
      `export default async function run(session, key, console) {\n${source.replace(/^import (.*) from (.*);/gm, 'const $1 = await import($2);')}}`,
    );
    const { default: run } = await import(String(pathToFileURL(file)));
    const printed = [];
    await run(await sessionFor(story.chain, story.chain.url, 'bob@msig'), story.chain.key, {
      log: (first) => printed.push(first),
    });
    expect([printed[0].includes('Asks to'), printed[1]]).to.deep.equal([true, true]);
    expect((await story.json('review alice sendtofund')).state).to.equal('ready');
  });

  it("are all covered above, or only start the project's own scripts", () => {
    const { scripts } = JSON.parse(readPage('package.json'));
    const pages = [
      'README.md',
      'SECURITY.md',
      'CONTRIBUTING.md',
      ...readdirSync(join(ROOT, 'docs'), { recursive: true })
        .filter((name) => name.endsWith('.md'))
        .map((name) => `docs/${name}`),
    ];
    for (const page of pages) {
      const code = ['sh', 'js'].flatMap((language) => blocksOf(readPage(page), language)).join('');
      for (const [, script] of code.matchAll(/npm run ([\w:]+)/g)) {
        expect(scripts, page).to.have.property(script);
      }
      if (!covered.has(page)) expect(code.replace(/^(npm |\.ci\/run).*/gm, '').trim(), page).to.equal('');
    }
  });
});
