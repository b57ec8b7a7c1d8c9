import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../harness/paths.js';
import { authority, updateAuth } from '../../src/antelope/builders.js';
import { MsigClient } from '../../src/index.js';
import { errorText, prepare } from '../support/client.js';
import { scenario } from '../support/scenario.js';

describe("the library's own sentences", () => {
  it('name no flag and no subcommand', () => {
    const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter(
      (path) => path.endsWith('.ts') && !/^(cli|demo|web|artifacts)\b/.test(path),
    );
    // `--steps` is a decrement, and `--skip-sign` is a flag of cleos.
    const naming = files.filter((path) =>
      /--(?!steps|skip-sign)[a-z]|cyber-msig/.test(readFileSync(join(ROOT, 'src', path), 'utf8')),
    );
    expect([files.length > 40, naming]).to.deep.equal([true, []]);
  });

  scenario('describe a setting in words where the command names its flag', async (world, [alice]) => {
    await world.push(updateAuth(world.multisig, authority(2, [alice], [[60, 1]])));
    const client = new MsigClient({ provider: world.chain.provider, contract: world.contract });
    const request = { proposer: world.alice, name: 'pay', actions: [world.transfer()] };
    expect(await errorText(client.prepareProposal(request), 'refused')).to.include('with a delay of 1m.');
    expect(await errorText(prepare(world), 'refused')).to.include('with --delay 1m.');
  });
});
