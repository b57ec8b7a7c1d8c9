// What a proposal asks for, in one line.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM, systemData } from '../antelope/abi/system.js';
import { changeOf } from '../antelope/authority/ledger.js';
import { NodeError } from '../antelope/errors.js';
import { featureName } from '../antelope/features.js';
import { capitalized, count, listed } from '../antelope/text.js';
import { formatAmount, hasStandardTransfer, totals, transferIn } from '../antelope/tokens.js';
import type { TokenTransfer } from '../antelope/tokens.js';
import { unwrapped } from '../antelope/wrappers.js';
import { ownTokenContracts } from '../chain/tokens.js';
import type { ChainView } from '../chain/view.js';
import { proposalNamedIn } from './actions.js';
import type { ProposalId } from './actions.js';
import type { Proposal } from './store.js';
import type { Target } from './target.js';

/** An action, with what the caller has found out about it. */
export interface KnownAction {
  action: Action;
  /** Only if its contract is a standard token. */
  transfer?: TokenTransfer;
  /** The proposal that it approves or executes. Only if its contract is a multisig. */
  target?: ProposalId;
}

// The gravest come first, so that a payment cannot push a takeover out of sight.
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
  'approve',
  'execute',
  'create the account',
  'call',
] as const;

type Phrase = [verb: (typeof VERBS)[number], object: string];

const MOST_NAMED = 3;
// A stranger's proposal can call any number of contracts, and each ABI takes a request.
const MAX_TOKENS_READ = 8;

function phraseOf({ action, target }: KnownAction): Phrase {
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
  const call = `${action.account}::${action.name}`;
  if (target) {
    return [
      action.name.equals('exec') ? 'execute' : 'approve',
      `${target.proposer}'s ${target.proposal_name}`,
    ];
  }
  const feature = call === `${SYSTEM}::activate` && featureName(action.data.hexString.slice(0, 64));
  return feature ? ['activate', feature] : ['call', call];
}

function paymentWords(transfers: readonly TokenTransfer[], ownTokens?: readonly string[]): string {
  const distinct = (field: 'from' | 'to' | 'contract') => [...new Set(transfers.map((each) => each[field]))];
  const sums = totals(transfers, ({ contract }) => contract).map(({ amount }) => formatAmount(amount));
  const recipients = distinct('to');
  const to = recipients.length > 2 ? count(recipients.length, 'account') : listed(recipients);
  // Anyone can issue a token with any symbol.
  const contracts = distinct('contract');
  const isOwn = !ownTokens || contracts.every((contract) => ownTokens.includes(contract));
  const issuers = isOwn ? '' : ` (tokens of ${listed(contracts, MOST_NAMED)})`;
  return `${listed(sums, MOST_NAMED)} from ${listed(distinct('from'), MOST_NAMED)} to ${to}${issuers}`;
}

/**
 * Words that can follow "asks to". They name every kind of action that is there. Empty if there is none.
 * @param ownTokens The contracts of the chain's own tokens. If it is given, any other token's contract is named.
 */
export function summaryWords(actions: readonly KnownAction[], ownTokens?: readonly string[]): string {
  const transfers = actions.flatMap(({ transfer }) => transfer ?? []);
  const phrases = actions.filter(({ transfer }) => !transfer).map(phraseOf);
  if (transfers.length > 0) phrases.push(['pay', paymentWords(transfers, ownTokens)]);
  const parts = VERBS.flatMap((verb) => {
    const objects = new Set(phrases.flatMap(([own, object]) => (own === verb ? object : [])));
    return objects.size > 0 ? `${verb} ${listed([...objects], MOST_NAMED)}` : [];
  });
  return listed(parts, Infinity);
}

/** An NFT's `transfer` has the same name and other fields. One whose ABI is not read is only said to be called. */
async function standardTokens(view: ChainView, contracts: readonly string[]): Promise<string[]> {
  const found = contracts.slice(0, MAX_TOKENS_READ).map(async (contract) => {
    const schema = await view.schema(contract).catch((error: unknown) => {
      if (!(error instanceof NodeError)) throw error;
      return undefined;
    });
    return hasStandardTransfer(schema) ? contract : [];
  });
  return (await Promise.all(found)).flat();
}

/** A list's line for these actions. It goes by what they say, and nothing is simulated. */
export async function summarizeActions(
  { view, contract }: Target,
  given: readonly Action[],
): Promise<string> {
  const actions = unwrapped(given).map((action) => ({ action, transfer: transferIn(action) }));
  const own = await ownTokenContracts(view);
  const others = new Set(actions.flatMap(({ transfer }) => transfer?.contract ?? []));
  for (const name of own) others.delete(name);
  const tokens = [...own, ...(await standardTokens(view, [...others]))];
  const known = actions.map(({ action, transfer }) => {
    const isVote = action.account.equals(contract) && ['approve', 'exec'].includes(String(action.name));
    return {
      action,
      transfer: transfer && tokens.includes(transfer.contract) ? transfer : undefined,
      target: isVote ? proposalNamedIn(action) : undefined,
    };
  });
  return capitalized(summaryWords(known, own) || 'do nothing');
}

export const UNREADABLE = 'Its actions cannot be read';

export async function summarizeProposal(
  target: Target,
  { transaction, isAmbiguous }: Pick<Proposal, 'transaction' | 'isAmbiguous'>,
): Promise<string> {
  return transaction && !isAmbiguous ? summarizeActions(target, transaction.actions) : UNREADABLE;
}
