// Installs the package as its users would. npm fetches the dependencies, so this is not part of `npm test`.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { output, run } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { ROOT } from '../../scripts/paths.js';

const PROGRAM = `
import { MsigActions, MsigClient, type Review } from 'cyber.msig';
export const review = (): Promise<Review> => new MsigClient().review({ proposer: 'alice', proposal_name: 'pay' });
// @ts-expect-error An approval needs a hash.
export const unbound = () => new MsigActions().approve({ proposer: 'alice', proposal_name: 'pay' }, 'bob');
console.log(String(new MsigActions().invalidate('bob').data));
`;

const sources = {
  async 'a tarball'() {
    const folder = scratchFolder();
    await output('npm', ['pack', '--pack-destination', folder], { cwd: ROOT });
    return join(folder, readdirSync(folder)[0]);
  },
  'a git URL, at the last commit': async () => `git+${pathToFileURL(ROOT)}`,
};

for (const [title, source] of Object.entries(sources)) {
  describe(`the package, installed in an empty folder from ${title}`, function () {
    this.timeout(600_000);
    const cwd = scratchFolder();
    before(async () => {
      writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
      await output('npm', ['install', '--prefer-offline', await source()], { cwd, timeout: 600_000 });
    });

    it('plays the story', async () => {
      const printed = await output(join(cwd, 'node_modules/.bin/cyber-msig'), ['demo'], { cwd });
      expect(printed).to.include('Could still complete it').and.include('fund 250.0000 SYS');
    });

    it('imports as a library, with its types', async () => {
      writeFileSync(join(cwd, 'program.ts'), PROGRAM);
      const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
      expect(await run(join(ROOT, 'node_modules/.bin/tsc'), [...flags, 'program.ts'], { cwd })).to.include({
        status: 0,
        stdout: '',
      });
      expect(await output(process.execPath, ['program.js'], { cwd })).to.equal('0000000000000e3d\n');
    });

    it('carries the wasm and the ABI', () => {
      expect(readdirSync(join(cwd, 'node_modules/cyber.msig/build/cyber.msig'))).to.have.members([
        'cyber.msig.wasm',
        'cyber.msig.abi',
      ]);
    });
  });
}
