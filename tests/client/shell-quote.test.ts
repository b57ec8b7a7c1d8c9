import { expect } from 'chai';
import { output } from '../../harness/process.js';
import { shellQuote } from '../../src/antelope/text.js';

describe('shellQuote', () => {
  it('passes each word through a real shell unchanged', async () => {
    const words = [
      '',
      'a b',
      "it's",
      '"a"',
      '$HOME',
      '`echo a`',
      'a;b',
      'a\nb',
      '*',
      '~',
      '#a',
      'a\\',
      '?a=1&b=%20',
    ];
    const printed = await output('sh', ['-c', `printf '%s|' ${words.map(shellQuote).join(' ')}`]);
    expect(printed.split('|')).to.deep.equal([...words, '']);
  });

  it('leaves a permission and a plain URL without quotes', () => {
    for (const word of ['alice@active', 'http://127.0.0.1:8888']) expect(shellQuote(word)).to.equal(word);
  });
});
