// Loads tests/fixtures/authority-cases.json, which has accounts and the answers that Leap 4.0.6 gave about them.
import { readFileSync } from 'node:fs';
import {
  abiAction,
  authority,
  keyAuthority,
  linkAuth,
  newAccount,
  rawAction,
  updateAuth,
} from '../../harness/builders.js';
import { SYSTEM_ABI } from '../../src/antelope/abi/system.js';

const recording = JSON.parse(
  readFileSync(new URL('../fixtures/authority-cases.json', import.meta.url), 'utf8'),
);

export const AUTHORITY_CASES = recording.cases;

export function caseActions(recorded) {
  return recorded.actions.map(({ account, name, authorization, data }) =>
    data
      ? abiAction(SYSTEM_ABI, account, name, authorization, data)
      : rawAction(account, name, authorization),
  );
}

async function setUp(chain) {
  const key = chain.key.toPublic();
  await chain.push(recording.accounts.map((name) => newAccount(name, key)));
  for (const { level, parent, threshold, accounts, waits } of recording.permissions) {
    const members = Object.fromEntries(
      accounts.map((member) => member.split(':')).map(([who, weight]) => [who, Number(weight)]),
    );
    const auth = accounts.length > 0 ? authority(threshold, members, waits) : keyAuthority(key);
    await chain.push([updateAuth(level, auth, { parent })]);
  }
  for (const { account, code, action, requirement } of recording.links) {
    await chain.push([linkAuth(`${account}@${requirement}`, code, action)]);
  }
}

let ready;

/** The accounts have fixed names, so the suites that need them share one set. */
export function setUpAuthorityCases(chain) {
  return (ready ??= setUp(chain));
}
