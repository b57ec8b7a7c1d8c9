// The compiled contracts that ship in the package. The paths work from both src/artifacts/ and dist/cli/.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ABI } from '@wharfkit/antelope';
import type { Contract } from '../index.js';

/** Reads STEM.wasm and STEM.abi. */
export function loadContract(stem: string): Contract {
  return {
    wasm: readFileSync(`${stem}.wasm`),
    abi: ABI.from(JSON.parse(readFileSync(`${stem}.abi`, 'utf8'))),
  };
}

function packaged(stem: string): Contract {
  return loadContract(fileURLToPath(new URL(`../../${stem}`, import.meta.url)));
}

export function msigContract(): Contract {
  return packaged('build/cyber.msig/cyber.msig');
}

/** The same code, with an ABI whose tables are exactly eosio.msig's. */
export function dropInContract(): Contract {
  return packaged('build/eosio.msig/eosio.msig');
}

export function tokenContract(): Contract {
  return packaged('dist/cli/eosio.token');
}
