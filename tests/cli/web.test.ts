import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { startWeb } from '../../harness/browser.js';
import { cli } from '../../harness/cli.js';
import { scratchFolder } from '../../harness/scratch.js';
import { serve } from '../../harness/server.js';
import { bundlePage } from '../../scripts/bundle-page.js';
import { ROOT } from '../../harness/paths.js';
import { chain } from '../support/suite.js';

describe("the page's server", () => {
  let node, site;
  before(async () => {
    node = await serve(chain);
    site = await startWeb('--url', node.url);
  });
  after(() => [site.stop, node.close].forEach((stop) => stop()));

  const ask = (path, headers = {}, body = '{}', method = 'POST') =>
    new Promise((resolve, reject) => {
      const sent = request(site.url, { path, method, headers, agent: false }, (response) =>
        text(response).then((answer) =>
          resolve({ status: response.statusCode, headers: response.headers, answer }),
        ),
      );
      sent.on('error', reject).end(method === 'POST' ? body : undefined);
    });

  it('serves the built file, which is under 1 MB and identical to a second build', async () => {
    const { answer, headers } = await ask('/', {}, '', 'GET');
    const folder = scratchFolder();
    const printed = await bundlePage(folder);
    expect(answer === readFileSync(join(folder, 'cyber-msig.html'), 'utf8')).to.equal(true);
    expect(printed).to.include(createHash('sha256').update(answer).digest('hex'));
    expect(Buffer.byteLength(answer)).to.be.below(1_000_000);
    expect(answer).to.include("default-src 'none'").and.not.include('unsafe-').and.not.include(ROOT);
    expect(headers['content-security-policy']).to.include("frame-ancestors 'none'");
  });

  it('relays only the calls that the page makes', async () => {
    expect(JSON.parse((await ask('/node/v1/chain/get_info')).answer)).to.have.property('chain_id');
    for (const path of [
      '/node/v1/producer/pause',
      '/node/v1/chain/get_info/../../producer/pause',
      '/node@127.0.0.1:1/v1/chain/get_info',
      '/second/v1/chain/get_info',
      '/demo/sign',
      '/constructor/x',
    ]) {
      expect((await ask(path)).status, path).to.equal(404);
    }
    expect((await ask('/node/v1/chain/get_info', {}, 'nonsense')).status).to.equal(400);
    expect(
      await ask('/node/v1/chain/get_info', {}, ' '.repeat(3 << 20)).then(
        ({ status }) => status,
        () => 413,
      ),
    ).to.equal(413);
    expect(node.seen.splice(0)).to.deep.equal(['get_info']);
  });

  it('refuses a foreign Host or Origin', async () => {
    const { port } = new URL(site.url);
    for (const headers of [
      { host: `evil.example:${port}` },
      { origin: 'http://evil.example' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { 'sec-fetch-site': 'cross-site' },
    ]) {
      expect((await ask('/node/v1/chain/get_info', headers)).status, JSON.stringify(headers)).to.equal(403);
    }
    expect((await ask('/', { host: 'evil.example' }, '', 'GET')).status).to.equal(403);
    expect(node.seen).to.deep.equal([]);
  });

  it('reports that its port is in use', async () => {
    const { status, stderr } = await cli(['web', '--url', node.url, '--port', new URL(site.url).port]);
    expect([status, stderr.includes('it is in use')]).to.deep.equal([2, true]);
  });
});
