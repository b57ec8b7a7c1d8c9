import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { build } from 'esbuild';
import { ROOT } from '../../harness/paths.js';
import { scenario } from '../support/scenario.js';

describe('the library in a browser', () => {
  scenario('bundles, and reviews a proposal with none of the globals of Node.js', async (world) => {
    const entryPoints = [join(ROOT, 'dist/lib/index.js')];
    const { outputFiles, metafile } = await build({
      entryPoints,
      bundle: true,
      platform: 'browser',
      globalName: 'msig',
      write: false,
      metafile: true,
    });
    expect(
      Object.keys(metafile.inputs).filter((path) => /\bvert\b|emulator|commander/.test(path)),
    ).to.deep.equal([]);

    const page = { TextEncoder, TextDecoder, URL, atob, setTimeout, crypto, Uint8Array };
    const { MsigClient, renderReview } = runInNewContext(
      `globalThis.self = globalThis; ${outputFiles[0].text}; msig`,
      page,
    );
    const proposal = await world.approved();
    const client = new MsigClient({ provider: world.chain.provider, contract: world.contract });
    expect(renderReview(await client.review(proposal.key)))
      .to.include(proposal.hash)
      .and.include('10.0000 SYS from');
    expect(await client.signingRequest([client.actions.exec(proposal.key, world.bob)])).to.match(/^esr:/);
  });
});
