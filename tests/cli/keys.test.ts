import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { scratchFolder } from '../../harness/scratch.js';
import { loadSigner } from '../../src/cli/keys.js';
import { errorText } from '../support/client.js';

const [first, second] = [PrivateKey.generate('K1'), PrivateKey.generate('R1')];
const publicKeys = [first, second].map((key) => String(key.toPublic()));

function signerOf(contents) {
  const keyFile = join(scratchFolder(), 'keys');
  writeFileSync(keyFile, contents);
  return loadSigner({ keyFile, timeout: 1000 });
}

describe('a key file', () => {
  it('gives the same keys in any encoding and layout', async () => {
    const text = `# mine\n${first.toWif()} # old form\n\nPrivate key: ${second}\nPublic key: ${publicKeys[1]}\n`;
    for (const form of [
      text,
      text.replaceAll('\n', '\r'),
      Buffer.from(`\uFEFF${text}`, 'utf16le'),
      `${first},${second}`,
    ]) {
      expect(await (await signerOf(form)).publicKeys()).to.deep.equal(publicKeys);
    }
  });

  it('is refused with the position of the invalid key, and no key is shown', async () => {
    const text = await errorText(signerOf(`${first}\n${String(second).slice(0, -1)}`), 'input');
    expect(text).to.include('Key number 2').and.not.include(String(second).slice(7, 20));
    expect(await errorText(signerOf('# none'), 'input')).to.include('No private key was found');
    expect(inspect(await signerOf(String(first)), { depth: 9, showHidden: true })).to.not.match(
      /PrivateKey|PVT_/,
    );
  });
});
