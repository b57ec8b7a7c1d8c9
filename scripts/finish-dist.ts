// Adds to dist/ what the TypeScript compiler does not.
import { chmodSync, cpSync } from 'node:fs';

// A copy, so that users of the package need not install proton-tsc and its compiler for the demo's token.
for (const file of ['eosio.token.wasm', 'eosio.token.abi']) {
  cpSync(`node_modules/proton-tsc/external/eosio.token/${file}`, `dist/eosio.token/${file}`);
}
chmodSync('dist/cli/main.js', 0o755);
