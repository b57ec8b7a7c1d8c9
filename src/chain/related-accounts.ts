// Finds accounts that are related to a given account. These are only hints, because not every node serves the queries.
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { parseName } from '../antelope/names.js';
import { levelIn } from './answers.js';
import type { ChainView } from './view.js';

// Anyone can list any account as a signer, so only a few of the permissions that list it are looked up.
const MAX_MULTISIGS = 8;
const TOP_PRODUCERS = 30;

/** The permissions that list the account as a signer. Undefined if the node does not say. */
export function permissionsListing(view: ChainView, account: string): Promise<Level[] | undefined> {
  type Answer = { accounts: { account_name: string; permission_name: string }[] };
  return view.readIfServed('get_accounts_by_authorizers', { accounts: [account] }, ({ accounts }: Answer) => [
    ...new Set(
      accounts.map(({ account_name: actor, permission_name: permission }) => levelIn({ actor, permission })),
    ),
  ]);
}

/** The account, the multisigs that list it as a signer, and their other signers. */
export async function relatedAccounts(view: ChainView, account: string): Promise<Set<string>> {
  const levels = ((await permissionsListing(view, account)) ?? []).slice(0, MAX_MULTISIGS).map(splitLevel);
  const groups = levels.map(async ({ actor, permission }) => {
    const multisig = await view.account(actor).catch(() => undefined);
    const signers = multisig?.permissions.get(permission)?.authority.accounts ?? [];
    return [actor, ...signers.map(({ level }) => splitLevel(level).actor)];
  });
  return new Set([account, ...(await Promise.all(groups)).flat()]);
}

/** The active producer candidates with the most votes. Undefined if the node does not say. */
export function topProducers(view: ChainView): Promise<string[] | undefined> {
  type Answer = { rows: { owner: string; is_active?: number | boolean }[] };
  return view.readIfServed('get_producers', { json: true, limit: TOP_PRODUCERS }, ({ rows }: Answer) =>
    rows.filter(({ is_active = true }) => is_active).map(({ owner }) => parseName(owner)),
  );
}
