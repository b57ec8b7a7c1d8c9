// Reads an account's balances. A chain has no list of an account's tokens, so only known contracts can be read.
import { at, badInput } from '../antelope/errors.js';
import { parseName } from '../antelope/names.js';
import { count } from '../antelope/text.js';
import { formatAmount } from '../antelope/tokens.js';
import { requireAccount } from '../chain/directory.js';
import { balancesOf, isStandardToken, ownTokenContracts } from '../chain/tokens.js';
import type { ChainView } from '../chain/view.js';
import type { AccountFinding } from './findings.js';
import { lookalikeWarnings } from './lookalikes.js';
import { readStake } from './stake.js';
import type { Stake } from './stake.js';

/** An account's balance of one token. */
export interface Holding {
  /** The token contract. */
  contract: string;
  /** For example `12.5000 SYS`. */
  balance: string;
}

export interface HoldingsOptions {
  /** Token contracts to read in addition to the chain's own. Each contract must exist. */
  tokens?: readonly string[];
  /** More token contracts, whose names may come from a stranger. Only the first 30 are read. */
  seen?: readonly string[];
}

export interface Holdings {
  /** The chain's own tokens come first. */
  holdings: Holding[];
  /** Tokens that are in the system contract, and are not included in `holdings`. */
  staked: Stake[];
  /** In bytes. Null if the account has no limit. */
  ram: { used: number; quota: number } | null;
  /** Warnings about low RAM, and about tokens that imitate the chain's own. */
  findings: AccountFinding[];
  /** Sentences that say what could not be read. */
  notes: string[];
}

const MAX_TOKENS = 100;
export const MAX_SEEN = 30;
// A payment to an account that has never had the token takes about 240 bytes of the payer's RAM.
const LEAST_RAM = 2048;
const AMPLE_RAM = 64 * 1024;

function ramFindings(account: string, free: number, quota: number): AccountFinding[] {
  if (free >= Math.max(LEAST_RAM, Math.min(quota / 10, AMPLE_RAM))) return [];
  const text = `${account} is low on RAM, with ${count(Math.max(0, free), 'byte')} free. Paying a new recipient or adding a signer uses RAM, and will fail if there is not enough. Buy more RAM for ${account}.`;
  return [{ code: 'low_ram', severity: 'caution', text }];
}

export async function readHoldings(
  view: ChainView,
  account: string,
  { tokens = [], seen = [] }: HoldingsOptions,
): Promise<Holdings> {
  if (tokens.length > MAX_TOKENS) {
    throw badInput('too_large', `There are too many token contracts. Name at most ${MAX_TOKENS}.`);
  }
  const given = tokens.map((name) => at('token', () => parseName(name)));
  const [own, { free, ramQuota }] = await Promise.all([
    ownTokenContracts(view),
    requireAccount(view, account),
    ...given.map((name) => requireAccount(view, name)),
  ]);
  const others = [...new Set(seen)].filter((name) => !own.includes(name) && !given.includes(name));
  const unread = others.splice(MAX_SEEN).length;
  const contracts = [...new Set([...own, ...given, ...others])];
  const [balances, stake] = await Promise.all([
    Promise.all(contracts.map((contract) => balancesOf(view, contract, account))),
    readStake(view, account),
  ]);
  const held = contracts.flatMap((contract, i) =>
    (balances[i] ?? [])
      .filter(({ units }) => units !== 0n || !others.includes(contract))
      .map((amount) => ({ contract, amount })),
  );
  const remarks = contracts.map(async (contract, i) => {
    const isGiven = given.includes(contract);
    if (balances[i]) {
      return isGiven && balances[i].length === 0
        ? `${account} has no balance in the token contract ${contract}.`
        : [];
    }
    const matters = isGiven || (await isStandardToken(view, contract));
    return matters
      ? `The balances in ${contract} cannot be read, because that contract does not store them the way eosio.token does.`
      : [];
  });
  const lookalikes = [...(await lookalikeWarnings(view, held)).values()];
  return {
    holdings: held.map(({ contract, amount }) => ({ contract, balance: formatAmount(amount) })),
    staked: stake.staked,
    ram: ramQuota === Infinity ? null : { used: ramQuota - free.ram, quota: ramQuota },
    findings: [
      ...ramFindings(account, free.ram, ramQuota),
      ...lookalikes.map((text): AccountFinding => ({ code: 'lookalike_holding', severity: 'caution', text })),
    ],
    notes: [
      ...(await Promise.all(remarks)).flat(),
      ...stake.notes,
      ...(unread > 0
        ? [
            `The balances in ${count(unread, 'more token contract')} were not read. To see one of those tokens, add its contract by name.`,
          ]
        : []),
    ],
  };
}
