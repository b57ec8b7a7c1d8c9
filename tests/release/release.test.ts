import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../harness/paths.js';
import { survey } from './survey.js';

describe('this build', () => {
  let offered;
  before(async () => (offered = new Set(await survey(ROOT))));

  for (const record of readdirSync(import.meta.dirname).filter((name) => name.endsWith('.txt'))) {
    it(`offers everything that commit ${record.slice(0, -4)} offered`, () => {
      const released = readFileSync(join(import.meta.dirname, record), 'utf8')
        .trim()
        .split('\n');
      expect([...new Set(released.map((fact) => fact.split(' ')[0]))].join(' ')).to.equal(
        'abi entry error export flag json status subcommand type',
      );
      // A field that used to be null because its value was unknown may now have a value.
      const isOffered = (fact) =>
        offered.has(fact) || offered.has(fact.replace(/^(json .*) null$/, '$1 string'));
      expect(released.filter((fact) => !isOffered(fact))).to.deep.equal([]);
    });
  }
});
