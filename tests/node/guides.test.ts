import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import {
  blocksOf,
  commandsIn,
  comparable,
  followGuide,
  GUIDES,
  isMeantToFail,
  readPage,
} from '../../harness/guides.js';
import { startPracticeChain } from '../../harness/practice-chain.js';
import { balanceOf } from '../../harness/story-chain.js';
import { ROOT } from '../../harness/paths.js';

const TIMEOUT_MS = 360_000;

/** Runs a page, and expects each block to succeed, or to fail if the page shows an error for it. */
async function follow(test, page, practice) {
  // That guide upgrades an older eosio.msig by a proposal, which needs deferred transactions.
  if (page.includes('replace-eosio-msig') && !practice.chain.isLeap4) test.skip();
  const results = await followGuide(page, practice);
  for (const result of results) {
    expect(result.failed, `${result.code}\n${result.printed}`).to.equal(isMeantToFail(result));
  }
  return results;
}

describe('each guide, on a new practice chain', () => {
  let practice;
  beforeEach(async () => (practice = await startPracticeChain()));
  afterEach(() => practice?.stop());

  for (const page of GUIDES) {
    it(`runs as written, and prints the output that it shows: ${page}`, async function () {
      for (const { code, shown, printed } of await follow(this, page, practice)) {
        if (!shown || comparable(shown.text) === comparable(printed)) continue;
        expect(printed, `The output differs. If that is intended, run npm run guides.\n${code}`).to.equal(
          shown.text,
        );
      }
    }).timeout(TIMEOUT_MS);
  }
});

describe('all the guides, one after another on the same practice chain', () => {
  let practice;
  before(async () => (practice = await startPracticeChain()));
  after(() => practice?.stop());

  for (const page of GUIDES) {
    it(`still runs after the earlier guides: ${page}`, async function () {
      await follow(this, page, practice);
    }).timeout(TIMEOUT_MS);
  }

  it('make every payment that they describe, exactly once', async () => {
    const received = {
      fund: 100 + 10 + 10 + 25 + 120 + 40 + 2 + 10 + 5,
      alice: 4,
      bob: 3.5,
      carol: 2.25,
      dave: 12.5,
      vault: 100 - 2,
    };
    for (const [account, amount] of Object.entries(received)) {
      expect(await balanceOf(practice.chain, account), account).to.equal(amount);
    }
  });

  it('leave no key in control of the accounts that they hand over', async () => {
    for (const account_name of ['fund', 'team', 'teammsig', 'chainmsig']) {
      const { permissions, privileged } = await call(practice.chain.provider, 'get_account', {
        account_name,
      });
      const keys = permissions.flatMap(({ required_auth }) => required_auth.keys);
      expect([keys, privileged], account_name).to.deep.equal([[], account_name === 'chainmsig']);
    }
  });
});

describe("the manual's other code blocks", () => {
  const pages = [
    'README.md',
    'SECURITY.md',
    'CONTRIBUTING.md',
    ...readdirSync(join(ROOT, 'docs'), { recursive: true })
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];

  it('name only npm scripts that exist', () => {
    const { scripts } = JSON.parse(readPage('package.json'));
    for (const page of pages) {
      for (const [, script] of readPage(page).matchAll(/npm run ([\w:]+)/g)) {
        expect(scripts, page).to.have.property(script);
      }
    }
  });

  it('contain no command or program that the guides above leave untested', () => {
    for (const page of pages) {
      const isRun = GUIDES.includes(page);
      const untested = blocksOf(page).filter((block) =>
        block.language === 'js' ? !(isRun && block.title) : !isRun && commandsIn(block) !== '',
      );
      expect(untested, page).to.deep.equal([]);
    }
  });
});
