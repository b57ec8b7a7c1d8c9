// npm run guides -- [NAME...]: runs the guides, each on a new practice chain, and rewrites the output that they show.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { comparable, followGuide, GUIDES, isMeantToFail, readPage } from '../harness/guides.js';
import { startPracticeChain } from '../harness/practice-chain.js';
import { ROOT } from '../harness/paths.js';

const names = process.argv.slice(2);
const pages = GUIDES.filter((page) => names.length === 0 || names.some((name) => page.includes(name)));

for (const page of pages) {
  const practice = await startPracticeChain();
  const results = await followGuide(page, practice).finally(practice.stop);
  const wrong = results.find((result) => result.failed !== isMeantToFail(result));
  if (wrong) {
    console.error(`${page}: this block ${wrong.failed ? 'failed' : 'should have failed'}:`);
    console.error(`${wrong.code}\n${wrong.printed}`);
    process.exitCode = 1;
    continue;
  }
  // A page is rewritten as a whole or not at all, so that the hashes and keys on it agree with each other.
  if (results.every(({ shown, printed }) => !shown || comparable(shown.text) === comparable(printed))) {
    console.log(`${page} is up to date.`);
    continue;
  }
  let text = readPage(page);
  for (const { shown, printed } of results.toReversed()) {
    if (!shown) continue;
    const output = printed.replaceAll(practice.chain.url, 'http://127.0.0.1:8888');
    text = text.slice(0, shown.start) + output + text.slice(shown.start + shown.text.length);
  }
  writeFileSync(join(ROOT, page), text);
  console.log(`${page} has been rewritten.`);
}
