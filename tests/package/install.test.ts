// Installs the package as its users would. npm fetches the dependencies, so this is not part of `npm test`.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { output, run } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { ROOT } from '../../harness/paths.js';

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
      expect(printed).to.include('Can still approve').and.include('fund 250.0000 SYS');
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

    it('installs at most 25 packages, with no install scripts and only one copy of WharfKit', () => {
      const { packages } = JSON.parse(readFileSync(join(cwd, 'package-lock.json'), 'utf8'));
      const installed = Object.keys(packages).filter(Boolean);
      expect(installed).to.have.length.within(2, 25);
      expect(installed.filter((path) => packages[path].hasInstallScript)).to.deep.equal([]);
      expect(installed.filter((path) => path.endsWith('@wharfkit/antelope'))).to.deep.equal([
        'node_modules/@wharfkit/antelope',
      ]);
    });

    it("shares the program's own WharfKit", async () => {
      const program = `import { Action } from '@wharfkit/antelope'; import { MsigActions } from 'cyber.msig';
        console.log(new MsigActions().invalidate('bob') instanceof Action);`;
      expect(await output(process.execPath, ['--input-type=module', '-e', program], { cwd })).to.equal(
        'true\n',
      );
    });

    it('includes the notices for the bundled code', () => {
      expect(existsSync(join(cwd, 'node_modules/cyber.msig/dist/cli/NOTICES.txt'))).to.equal(true);
    });

    it('includes the page, with the same bytes as a local build', async () => {
      await output('npm', ['run', 'compile'], { cwd: ROOT });
      const [installed, built] = [join(cwd, 'node_modules/cyber.msig'), ROOT].map((root) =>
        readFileSync(join(root, 'dist/web/cyber-msig.html')),
      );
      expect(installed.equals(built)).to.equal(true);
    });

    it('includes the wasm and the ABI', () => {
      expect(readdirSync(join(cwd, 'node_modules/cyber.msig/build/cyber.msig'))).to.have.members([
        'cyber.msig.wasm',
        'cyber.msig.abi',
      ]);
    });
  });
}
