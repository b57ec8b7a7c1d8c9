import { Serializer, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';
import { at, badInput } from '../antelope/errors.js';
import type { ChainLimits } from '../antelope/limits.js';
import { parseLevel } from '../antelope/names.js';
import { count } from '../antelope/text.js';
import { formatDuration, formatTime, isExpired, parseDuration, parseTime } from '../antelope/time.js';
import { authorityCheck } from '../chain/directory.js';
import type { ActionsFile } from './file.js';
import { readLevelsFile } from './levels.js';
import { asNotes, warning } from './messages.js';
import { readActionSource } from './source.js';
import type { ActionSource } from './source.js';
import { lateDelayOf } from '../msig/late-delay.js';
import { MsigActions } from '../msig/actions.js';
import { chooseRequest } from './requested-approvals.js';
import type { Store } from '../msig/store.js';
import type { Wording } from '../msig/wording.js';

export interface ProposalRequest {
  /** The account that proposes, as `account` or `account@permission`. */
  proposer: string;
  /** The proposal's name, which is an Antelope name. */
  name: string;
  actions: ActionSource;
  /**
   * The permissions to request approval from. The default is the list in the file of actions, if it has one, and
   * otherwise the signers of the permissions that authorize the actions.
   */
  request?: readonly string[];
  /** The contents of a file that lists permissions to request approval from. They are added to `request`. */
  requestFile?: Uint8Array | string;
  /** When the proposal expires, as an ISO date or a duration. The default is `7d`. */
  expires?: string;
  /** How long the proposal must wait after it has enough approvals, such as `90m`. */
  delay?: string;
  /** Text for the signers to read. A stock eosio.msig cannot store it. */
  description?: string;
}

export interface BuiltProposal {
  /** The `propose` action, ready to sign. */
  action: Action;
  /** The proposed transaction. */
  transaction: Transaction;
  /** The hash of the proposed transaction, which approvals include. */
  hash: string;
  /** The permissions whose approval is requested. */
  requested: Level[];
  /** Choices made on the proposer's behalf, and remarks about the file. A warning among them begins with "Warning: ". */
  notes: string[];
  /** Problems that may stop the proposal from being approved or executed. */
  warnings: string[];
}

const DEFAULT_LIFETIME = '7d';
const SHORTEST_KEPT_MS = 3600 * 1000;
const LAST_SECOND = 2 ** 32 - 1;

/** Returns a time in milliseconds, rounded down to a whole second. */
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
    throw badInput(
      'invalid_time',
      'The expiration is after 2106-02-07, the latest date that a chain can store. Choose an earlier date.',
    );
  }
  if (isExpired(expiration, now)) {
    throw badInput(
      'invalid_time',
      `${wording.expires}: ${formatTime(expiration)} has passed. The chain's time is ${formatTime(now)}, so choose a later time.`,
    );
  }
  if (keepsFiles) {
    notes.push(`The proposal keeps the file's expiration. To change it, use ${wording.expires}.`);
  } else if (inFile !== undefined) {
    const unused = `The file's expiration, ${formatTime(inFile)}, is not used`;
    notes.push(
      expires === undefined
        ? `${unused}, because it has passed or is within the next hour. The proposal expires in ${DEFAULT_LIFETIME} instead. To change that, use ${wording.expires}.`
        : `${unused}, because ${wording.expires} replaces it.`,
    );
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
      `Action ${unsigned + 1} has an empty authorization. Add the permission that authorizes the action.`,
    );
  }

  const expiration = chooseExpiration(request, file.expiration, now, notes, wording);
  const { delay: given } = request;
  const delay = given === undefined ? (file.delay ?? 0) : at(wording.delay, () => parseDuration(given));
  if (isExpired(expiration, now + delay * 1000)) {
    const advice = `Give ${wording.laterExpiration}. Allow time to collect the approvals, because the delay starts only after that.`;
    throw badInput(
      'invalid_time',
      `The proposal would expire before its delay of ${formatDuration(delay)} ends.`,
      [advice],
    );
  }
  return Transaction.from({
    expiration: expiration / 1000,
    ref_block_num: 0,
    ref_block_prefix: 0,
    delay_sec: delay,
    actions,
  });
}

function givenLevels({ request, requestFile }: ProposalRequest, wording: Wording): Level[] | undefined {
  const listed = request?.map((level) => at(wording.request, () => parseLevel(level)));
  return requestFile === undefined
    ? listed
    : [...(listed ?? []), ...at('The file of requested permissions', () => readLevelsFile(requestFile))];
}

/** Throws if the proposal is too large. If the chain's limit is only assumed, returns a warning instead. */
function checkFits(size: number, { maxTransactionSize: limit, assumed }: ChainLimits): string[] {
  if (size < limit) return [];
  const message = `The proposal ${assumed ? 'may be' : 'is'} too large. It takes ${count(size, 'byte')}, and the chain's limit (max_transaction_net_usage) is ${assumed ? 'assumed to be ' : ''}${count(limit, 'byte')}.`;
  if (assumed) return [message];
  throw badInput('too_large', message, ['Split the actions into several proposals.']);
}

async function readSource(
  { view, contract }: Store,
  source: ProposalRequest['actions'],
): Promise<ActionsFile> {
  const file = await readActionSource(view, source);
  for (const [i, { account, name }] of file.actions.entries()) {
    if (!name.equals('propose') || ![contract, 'eosio.msig'].includes(String(account))) continue;
    file.messages.push(
      warning(
        `Action ${i + 1} is itself a propose action, so executing this proposal would only create a second proposal. To propose the inner transaction directly, use a file that contains only that action's data.`,
      ),
    );
  }
  return file;
}

export async function buildProposal(
  store: Store,
  request: ProposalRequest,
): Promise<BuiltProposal & Pick<ActionsFile, 'signed'>> {
  const { view, contract, wording } = store;
  const hasDescriptions = store.extras.descriptions;
  if (request.description && !hasDescriptions) {
    throw badInput('not_supported', `${contract} is a stock eosio.msig, which has no descriptions.`, [
      `Leave out ${wording.description}.`,
    ]);
  }
  const given = givenLevels(request, wording);
  const [file, limits, { now }] = await Promise.all([
    readSource(store, request.actions),
    view.limits(),
    view.info(),
  ]);
  const notes = asNotes(file.messages);
  if (file.requested && !given) {
    notes.push(
      `The proposal requests the approvals that the file lists. To change them, use ${wording.request}.`,
    );
  }
  if (file.description && !hasDescriptions) {
    notes.push(`The file's description is left out, because ${contract} cannot store descriptions.`);
  }
  const transaction = buildProposed(request, file, now, notes, wording);
  // The size is also checked before the accounts are fetched, so that an oversized file is refused quickly.
  checkFits(Serializer.encode({ object: transaction }).length, limits);
  const check = await authorityCheck(view, transaction.actions);
  const chosen = await chooseRequest(store, check, given ?? file.requested, Number(transaction.delay_sec));
  const { requested } = chosen;
  const description = request.description ?? (hasDescriptions ? file.description : undefined);
  const action = new MsigActions(contract).propose(
    request.proposer,
    request.name,
    requested,
    transaction,
    description,
  );
  const size = checkFits(action.data.length, limits);
  const lateDelay = await lateDelayOf(store, Number(transaction.delay_sec));

  return {
    action,
    transaction,
    hash: String(transaction.id),
    requested,
    signed: file.signed,
    notes: [...notes, ...chosen.notes],
    warnings: [...chosen.warnings, ...size, ...lateDelay.warnings],
  };
}
