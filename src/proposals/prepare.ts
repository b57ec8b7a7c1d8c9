import { Serializer, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { Level } from '../antelope/authority/permissions.js';
import { at, badInput, refused } from '../antelope/errors.js';
import type { ChainLimits } from '../antelope/limits.js';
import { parseLevel } from '../antelope/names.js';
import { capitalized, count } from '../antelope/text.js';
import { formatDuration, formatTime, isExpired, parseDuration, parseTime } from '../antelope/time.js';
import { readActionsFile } from '../drafts/file.js';
import type { ActionsFile } from '../drafts/file.js';
import { forecast } from './forecast.js';
import { MsigActions } from './msig-actions.js';
import { explainShortfall, mismatches, signersOf } from './shortfall.js';
import type { Store } from './store.js';
import type { Wording } from './wording.js';

export interface ProposalRequest {
  /** `actor` or `actor@permission`. */
  proposer: string;
  name: string;
  /** WharfKit actions, or the contents of a file of actions. */
  actions: readonly Action[] | Uint8Array | string;
  /** Whose approval to ask for. By default, every key holder under the permissions that the actions declare. */
  request?: readonly string[];
  /** An ISO date, or a duration such as `7d`, which is the default. */
  expires?: string;
  /** A duration such as `90m`. */
  delay?: string;
  description?: string;
}

export interface PreparedProposal {
  /** The `propose` action, ready to sign. */
  action: Action;
  transaction: Transaction;
  hash: string;
  requested: Level[];
  /** Choices made on the proposer's behalf. */
  notes: string[];
  /** What may stop the proposal later. */
  warnings: string[];
}

const DEFAULT_LIFETIME = '7d';
const SHORTEST_KEPT_MS = 3600 * 1000;
const LAST_SECOND = 2 ** 32 - 1;
const MAX_LEVELS = 1000;

/** In milliseconds, on a whole second. */
function chooseExpiration(
  { expires }: ProposalRequest,
  inFile: number | undefined,
  now: number,
  notes: string[],
  wording: Wording,
): number {
  const keepsFiles = expires === undefined && inFile !== undefined && inFile > now + SHORTEST_KEPT_MS;
  const chosen = keepsFiles ? inFile : at(wording.expires, () => parseTime(expires ?? DEFAULT_LIFETIME, now));
  const expiration = Math.floor(chosen / 1000) * 1000;
  if (expiration / 1000 > LAST_SECOND) {
    throw badInput('invalid_time', 'The expiration is past 2106-02-07, the last that a chain can hold.');
  }
  if (isExpired(expiration, now)) {
    throw badInput(
      'invalid_time',
      `${wording.expires}: ${formatTime(expiration)} has passed; the chain's time is ${formatTime(now)}.`,
    );
  }
  if (keepsFiles) {
    notes.push(`The file's expiration is kept. ${capitalized(wording.expires)} would replace it.`);
  } else if (inFile !== undefined) {
    const reason =
      expires === undefined
        ? `is not over an hour away, so ${wording.expires} decides (default ${DEFAULT_LIFETIME})`
        : `gives way to ${wording.expires}`;
    notes.push(`The file's expiration, ${formatTime(inFile)}, ${reason}.`);
  }
  return expiration;
}

function buildProposed(
  request: ProposalRequest,
  file: ActionsFile,
  now: number,
  notes: string[],
  wording: Wording,
): Transaction {
  const { actions } = file;
  if (actions.length === 0) throw badInput('invalid_proposal', 'There are no actions to propose.');
  const unsigned = actions.findIndex((action) => action.authorization.length === 0);
  if (unsigned >= 0) {
    throw badInput(
      'invalid_proposal',
      `Action ${unsigned + 1} has an empty authorization. Every action needs one.`,
    );
  }

  const expiration = chooseExpiration(request, file.expiration, now, notes, wording);
  const { delay: given } = request;
  const delay = given === undefined ? (file.delay ?? 0) : at(wording.delay, () => parseDuration(given));
  if (isExpired(expiration, now + delay * 1000)) {
    const advice = `Give ${wording.laterExpiration}, with time to gather the approvals before the delay begins.`;
    throw badInput('invalid_time', `A delay of ${formatDuration(delay)} ends after the expiration.`, [
      advice,
    ]);
  }
  return Transaction.from({
    expiration: expiration / 1000,
    ref_block_num: 0,
    ref_block_prefix: 0,
    delay_sec: delay,
    actions,
  });
}

function chooseLevels(
  request: ProposalRequest,
  check: AuthorityCheck,
  delay: number,
  wording: Wording,
): Level[] {
  const given = request.request?.map((level) => at(wording.request, () => parseLevel(level)));
  const requested = [...new Set(given ?? signersOf(check))];
  if (requested.length > MAX_LEVELS) {
    throw badInput('too_large', 'More than 1,000 levels are requested.', [
      `Name fewer with ${wording.request}.`,
    ]);
  }
  const offer = { levels: new Set(requested), delay };
  if (requested.length > 0 && check.accepts(offer)) return requested;
  const summary =
    requested.length > 0
      ? 'Even with every requested approval:'
      : `Nobody is asked to approve. Name someone with ${wording.request}.`;
  throw refused('not_enough_approvals', 'transaction authorization failed', [
    summary,
    ...explainShortfall(check, offer, requested, wording),
  ]);
}

function requireFits(size: number, { maxTransactionSize: limit }: ChainLimits): void {
  if (size < limit) return;
  const message = `The proposal has ${count(size, 'byte')}, and the limit max_transaction_net_usage is ${limit}.`;
  throw badInput('too_large', message, ['Split it into several proposals.']);
}

export async function prepareProposal(store: Store, request: ProposalRequest): Promise<PreparedProposal> {
  const { view, contract, wording } = store;
  if (request.description && store.dialect !== 'cyber.msig') {
    throw badInput('not_supported', `${contract} is a stock eosio.msig, which has no descriptions.`, [
      `Leave out ${wording.description}.`,
    ]);
  }
  const source = request.actions;
  const isFile = typeof source === 'string' || source instanceof Uint8Array;
  const file = isFile ? await readActionsFile(source, view.schema) : { actions: [...source] };
  const notes: string[] = [];
  const transaction = buildProposed(request, file, (await view.info()).now, notes, wording);
  const limits = await view.limits();
  // Once before the accounts are fetched, so that an oversized file is refused quickly.
  requireFits(Serializer.encode({ object: transaction }).length, limits);
  const check = await view.authorityCheck(transaction.actions);
  const requested = chooseLevels(request, check, Number(transaction.delay_sec), wording);
  const action = new MsigActions(contract).propose(
    request.proposer,
    request.name,
    requested,
    transaction,
    request.description,
  );
  requireFits(action.data.length, limits);

  const { dryRun, obstacles } = await forecast(store, transaction.actions, check);
  const failure = dryRun.outcome === 'fails' ? [`The actions would fail now: ${dryRun.reason}`] : [];
  const warnings = [...mismatches(check, requested), ...obstacles, ...failure];
  return { action, transaction, hash: String(transaction.id), requested, notes, warnings };
}
