import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import { ROOT } from '../../harness/paths.js';

describe('the linter', () => {
  const linter = new ESLint({ cwd: ROOT });

  /** Returns the lint rules that would fail if the file had this extra import. */
  async function failedRules(file, imported, kind = '') {
    const text = `export ${kind} * as planted from '${imported}';\n${readFileSync(join(ROOT, file), 'utf8')}`;
    const [{ messages }] = await linter.lintText(text, { filePath: join(ROOT, file) });
    return messages.map(({ ruleId }) => ruleId);
  }

  it('refuses an import that breaks the order of the layers, or bypasses the entry points', async () => {
    for (const planted of [
      ['src/antelope/time.ts', '../chain/http.js'],
      ['src/chain/http.ts', '../review/types.js', 'type'],
      ['src/cli/files.ts', '../antelope/text.js'],
      ['src/emulator/names.ts', '../chain/http.js'],
      ['src/index.ts', './emulator/names.js'],
      ['src/send/send.ts', '../simulate/routes.js'],
      ['src/compose/preview.ts', '../simulate/probe.js'],
      ['src/index.ts', './simulate/probe-wasm.js'],
      ['src/review/findings/control.ts', '../../chain/view.js', 'type'],
      ['src/web/core/routes.ts', '../ui/qr.js'],
      ['harness/scratch.ts', '../scripts/notices.js'],
      ['bench/report.ts', '../tests/support/tally.js'],
    ]) {
      expect(await failedRules(...planted), planted[0]).to.include('import-x/no-restricted-paths');
    }
    expect(await failedRules('src/chain/http.ts', '../antelope/time.js')).to.deep.equal([]);
  });

  it('refuses a cycle within a layer', async () => {
    expect(await failedRules('src/antelope/text.ts', './time.js')).to.deep.equal(['import-x/no-cycle']);
  });

  it('has a layer rule for every part of src/', async () => {
    const { rules } = await linter.calculateConfigForFile(join(ROOT, 'src/index.ts'));
    const ruled = rules['import-x/no-restricted-paths'][1].zones
      .map(({ target }) => target)
      .filter((target) => typeof target === 'string');
    const parts = readdirSync(join(ROOT, 'src')).filter((name) => !name.endsWith('.json'));
    expect(ruled).to.include.members(parts.map((part) => `src/${part}`));
    const features = readdirSync(join(ROOT, 'src/web')).filter((name) => !name.includes('.'));
    expect(ruled).to.include.members(features.map((part) => `src/web/${part}`));
  });
});
