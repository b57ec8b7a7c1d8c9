// Summarises a proposal's actions in one line.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM, systemData } from '../antelope/abi/system.js';
import { changeOf } from '../antelope/authority/changes.js';
import { lacksAuthority } from '../antelope/authority/needed-account.js';
import { featureName } from '../antelope/features.js';
import { capitalized, count, listed } from '../antelope/text.js';
import { formatAmount, totals, transferIn } from '../antelope/tokens.js';
import type { TokenTransfer } from '../antelope/tokens.js';
import { unwrapped } from '../antelope/wrappers.js';
import { isStandardToken, ownTokenContracts } from '../chain/tokens.js';
import { proposalNamedIn, titleOf } from './actions.js';
import type { ProposalId } from './actions.js';
import type { Proposal } from './store.js';
import type { MsigContext } from './context.js';

/** An action, with what the caller has found out about it. */
export interface KnownAction {
  action: Action;
  /** Present only if the action's contract is a standard token. */
  transfer?: TokenTransfer;
  /** The proposal that the action approves or executes. Present only if the action's contract is a multisig. */
  namedProposal?: ProposalId;
  /** True if the action does not have the authority to do what its data says. The summary then only names the call. */
  isPowerless?: boolean;
}

// The most serious actions come first, so that a payment cannot push a takeover out of sight.
const VERBS = [
  'change who controls',
  'delete the permission',
  'give privilege to',
  'take privilege from',
  'set the code of',
  'remove the code of',
  'set the ABI of',
  'change the permission links of',
  'activate',
  'pay',
  'approve the proposal',
  'execute the proposal',
  'create the account',
  'call',
] as const;

type Phrase = [verb: (typeof VERBS)[number], object: string];

const FEW = 3;
const MOST_ACCOUNTS = 12;
// A stranger's proposal can call any number of contracts, and each ABI takes a request.
const MAX_TOKENS_READ = 4;

function phraseOf({ action, namedProposal, isPowerless }: KnownAction): Phrase {
  const call = `${action.account}::${action.name}`;
  if (isPowerless) return ['call', call];
  const change = changeOf(action);
  switch (change?.kind) {
    case 'permission':
      return [change.authority ? 'change who controls' : 'delete the permission', change.level];
    case 'link':
      return ['change the permission links of', change.account];
    case 'account':
      return ['create the account', change.account];
    case 'privilege':
      return [change.privileged ? 'give privilege to' : 'take privilege from', change.account];
  }
  const [code, abi] = [systemData('setcode', action), systemData('setabi', action)];
  if (code) return [code.code.length > 0 ? 'set the code of' : 'remove the code of', String(code.account)];
  if (abi) return ['set the ABI of', String(abi.account)];
  if (namedProposal) {
    return [`${action.name.equals('exec') ? 'execute' : 'approve'} the proposal`, titleOf(namedProposal)];
  }
  const feature = call === `${SYSTEM}::activate` && featureName(action.data.hexString.slice(0, 64));
  return feature ? ['activate', feature] : ['call', call];
}

/** Names each account once, with its highest permission, before any repeat. Otherwise decoys could hide an account. */
function objectWords(objects: readonly string[]): string {
  const rankOf = (object: string) => ['@active', '@owner'].findIndex((ending) => object.endsWith(ending));
  const byAccount = new Map<string, string>();
  for (const object of objects.toSorted((a, b) => rankOf(b) - rankOf(a))) {
    const [account = ''] = object.split(/@|::/);
    if (!byAccount.has(account)) byAccount.set(account, object);
  }
  const most = Math.max(FEW, Math.min(byAccount.size, MOST_ACCOUNTS) + 1);
  return listed([...new Set([...byAccount.values(), ...objects])], most);
}

/** @param transfers Transfers that are all from the account `from`. */
function paymentWords(
  from: string,
  transfers: readonly TokenTransfer[],
  ownTokens?: readonly string[],
): string {
  const isOwn = (contract: string) => ownTokens?.includes(contract) ?? true;
  const sums = totals(transfers, ({ contract }) => contract).sort(
    (a, b) => Number(isOwn(b.contract)) - Number(isOwn(a.contract)),
  );
  const recipients = [...new Set(transfers.map(({ to }) => to))];
  const to = recipients.length > 2 ? count(recipients.length, 'account') : listed(recipients);
  // Anyone can issue a token with any symbol, so name its contract: once at the end, or after each amount if they differ.
  const issuer = (contract: string) => (isOwn(contract) ? '' : ` (tokens of ${contract})`);
  const [first = '', ...others] = new Set(sums.map(({ contract }) => contract));
  const isMixed = others.length > 0;
  const amounts = sums.map(
    ({ amount, contract }) => formatAmount(amount) + (isMixed ? issuer(contract) : ''),
  );
  return `pay ${listed(amounts, MOST_ACCOUNTS)} from ${from} to ${to}${isMixed ? '' : issuer(first)}`;
}

function paymentsWords(transfers: readonly TokenTransfer[], ownTokens?: readonly string[]): string[] {
  const payers = [...new Set(transfers.map(({ from }) => from))];
  const others = payers.splice(MOST_ACCOUNTS).length;
  return [
    ...payers.map((payer) =>
      paymentWords(
        payer,
        transfers.filter(({ from }) => from === payer),
        ownTokens,
      ),
    ),
    ...(others > 0 ? [`pay from ${count(others, 'more account')}`] : []),
  ];
}

/**
 * Returns a verb phrase such as "pay 1.0000 SYS from a to b" that names every kind of action, or '' for no actions.
 * @param ownTokens The contracts of the chain's own tokens. If this is given, any other token's contract is named.
 */
export function summaryWords(actions: readonly KnownAction[], ownTokens?: readonly string[]): string {
  const transfers = actions.flatMap(({ transfer }) => transfer ?? []);
  const phrases = actions.filter(({ transfer }) => !transfer).map(phraseOf);
  const parts = VERBS.flatMap((verb) => {
    if (verb === 'pay') return paymentsWords(transfers, ownTokens);
    const objects = phrases.flatMap(([own, object]) => (own === verb ? object : []));
    return objects.length > 0 ? `${verb} ${objectWords(objects)}` : [];
  });
  return listed(parts, Infinity);
}

/** Returns the summary that lists show. It is based only on the actions' data, without a dry run. */
export async function summarizeActions(
  { view, contract }: MsigContext,
  given: readonly Action[],
): Promise<string> {
  const actions = unwrapped(given).map((action) => {
    const isPowerless = lacksAuthority(action);
    return { action, isPowerless, transfer: isPowerless ? undefined : transferIn(action) };
  });
  const own = await ownTokenContracts(view);
  const contracts = new Set(actions.flatMap(({ transfer }) => transfer?.contract ?? []));
  const others = [...contracts].filter((name) => !own.includes(name)).slice(0, MAX_TOKENS_READ);
  // An NFT's `transfer` has the same name and other fields.
  const standard = others.map(async (name) => ((await isStandardToken(view, name)) ? name : []));
  const tokens = [...own, ...(await Promise.all(standard)).flat()];
  const known = actions.map(({ action, isPowerless, transfer }) => {
    const isVote = action.account.equals(contract) && ['approve', 'exec'].includes(String(action.name));
    return {
      action,
      isPowerless,
      transfer: transfer && tokens.includes(transfer.contract) ? transfer : undefined,
      namedProposal: isVote ? proposalNamedIn(action) : undefined,
    };
  });
  return capitalized(summaryWords(known, own) || 'do nothing');
}

export const UNREADABLE = 'The actions cannot be read';

export async function summarizeProposal(
  context: MsigContext,
  { transaction, isAmbiguous }: Pick<Proposal, 'transaction' | 'isAmbiguous'>,
): Promise<string> {
  return transaction && !isAmbiguous ? summarizeActions(context, transaction.actions) : UNREADABLE;
}
