import binaryen from 'assemblyscript/binaryen';
import { expect } from 'chai';
import { MSIG } from '../../harness/contracts.js';

// Each is a host function of Leap 4 and of Spring. None touches keys, privileges or deferred transactions.
const HOST_FUNCTIONS =
  `action_data_size assert_sha256 check_transaction_authorization current_receiver current_time
  db_find_i64 db_get_i64 db_remove_i64 db_store_i64 db_update_i64 eosio_assert_message memcpy read_action_data
  require_auth require_auth2 send_inline set_action_return_value sha256`.split(/\s+/);

/** Returns the reasons why a node would reject the code. A node accepts only WebAssembly 1.0, within Antelope's limits. */
function objections(wasm) {
  const module = binaryen.readBinary(wasm);
  module.setFeatures(binaryen.Features.MVP);
  const found = module.validate() ? [] : ['a feature beyond WebAssembly 1.0'];
  for (let at = 8; at < wasm.length;) {
    if (wasm[at] > 11) found.push(`section ${wasm[at]}`);
    let [size, shift] = [0, 0];
    do size += (wasm[++at] & 0x7f) * 2 ** (7 * shift++);
    while (wasm[at] & 0x80);
    at += 1 + size;
  }
  for (const [, offset, text] of module.emitText().matchAll(/\(data \S+ \(i32\.const (\d+)\) "(.*)"\)/g)) {
    if (Number(offset) + text.replace(/\\(?:[0-9a-f]{2}|.)/g, '.').length > 64 * 1024) {
      found.push('data past 64 KiB');
    }
  }
  for (const { module: from, name, kind } of WebAssembly.Module.imports(new WebAssembly.Module(wasm))) {
    if (from !== 'env' || kind !== 'function' || !HOST_FUNCTIONS.includes(name)) {
      found.push(`import ${from}.${name}`);
    }
  }
  return found;
}

function assemble(text) {
  const module = binaryen.parseText(`(module ${text})`);
  module.setFeatures(binaryen.Features.All);
  return module.emitBinary();
}

describe('the built wasm', () => {
  it('uses no feature and no import that a node would reject', () => {
    expect(objections(MSIG.wasm)).to.deep.equal([]);
  });

  it('is checked by a function that detects such features and imports', () => {
    const feature = 'a feature beyond WebAssembly 1.0';
    const samples = [
      ['(func (result i32) (i32.extend8_s (i32.const 1)))', feature],
      ['(memory 1) (func (memory.fill (i32.const 0) (i32.const 0) (i32.const 1)))', feature],
      ['(memory 1) (data "x") (func (data.drop 0))', 'section 12'],
      ['(memory 2) (data (i32.const 65535) "xy")', 'data past 64 KiB'],
      ['(import "env" "seed" (func))', 'import env.seed'],
    ];
    for (const [text, objection] of samples) expect(objections(assemble(text))).to.include(objection);
  });

  it('exports apply and its memory, and nothing else', () => {
    const names = WebAssembly.Module.exports(new WebAssembly.Module(MSIG.wasm)).map(({ name }) => name);
    expect(names).to.have.members(['apply', 'memory']);
  });

  it('stays under 14,000 bytes', () => {
    expect(MSIG.wasm.length).to.be.below(14_000);
  });
});
