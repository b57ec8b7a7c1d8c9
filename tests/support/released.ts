import { join } from 'node:path';
import { ROOT } from '../../harness/paths.js';
import { loadContract } from '../../src/artifacts/contracts.js';

/** The contract as commit 035b739 has it. */
export const FIRST_RELEASE = loadContract(join(ROOT, 'tests/release/035b739/cyber.msig'));
