import { Serializer, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';
import { at, badInput } from '../antelope/errors.js';
import type { ChainLimits } from '../antelope/limits.js';
import { parseLevel } from '../antelope/names.js';
import { capitalized, count } from '../antelope/text.js';
import { formatDuration, formatTime, isExpired, parseDuration, parseTime } from '../antelope/time.js';
import { authorityCheck } from '../chain/directory.js';
import type { ActionsFile } from './file.js';
import { readLevelsFile } from './levels.js';
import { asNotes, warning } from './messages.js';
import { readActionSource } from './source.js';
import type { ActionSource } from './source.js';
import { MsigActions } from '../msig/actions.js';
import { chooseRequest } from './request.js';
import type { Store } from '../msig/store.js';
import type { Wording } from '../msig/wording.js';

export interface ProposalRequest {
  /** `actor` or `actor@permission`. */
  proposer: string;
  name: string;
  actions: ActionSource;
  /** Whose approval to ask for. By default, those whom the file names, or else the declared permissions' members. */
  request?: readonly string[];
  /** The contents of a file of levels, which are asked too. */
  requestFile?: Uint8Array | string;
  /** An ISO date, or a duration such as `7d`, which is the default. */
  expires?: string;
  /** A duration such as `90m`. */
  delay?: string;
  description?: string;
}

export interface BuiltProposal {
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

function givenLevels({ request, requestFile }: ProposalRequest, wording: Wording): Level[] | undefined {
  const listed = request?.map((level) => at(wording.request, () => parseLevel(level)));
  return requestFile === undefined
    ? listed
    : [...(listed ?? []), ...at('The file of levels', () => readLevelsFile(requestFile))];
}

/** Refuses what is too large. Where the limit is only assumed, gives a warning instead. */
function checkFits(size: number, { maxTransactionSize: limit, assumed }: ChainLimits): string[] {
  if (size < limit) return [];
  const message = `The proposal has ${count(size, 'byte')}, and the ${assumed ? 'assumed ' : ''}limit max_transaction_net_usage is ${limit}.`;
  if (assumed) return [message];
  throw badInput('too_large', message, ['Split it into several proposals.']);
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
        `Action ${i + 1} is itself a propose, so this proposes a proposal. To propose the transaction in it, give that action's data alone.`,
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
    notes.push(`The file's requested levels are kept. ${capitalized(wording.request)} would replace them.`);
  }
  if (file.description && !hasDescriptions) {
    notes.push(`The file's description is left out, as ${contract} stores none.`);
  }
  const transaction = buildProposed(request, file, now, notes, wording);
  // Once before the accounts are fetched, so that an oversized file is refused quickly.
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

  return {
    action,
    transaction,
    hash: String(transaction.id),
    requested,
    signed: file.signed,
    notes: [...notes, ...chosen.notes],
    warnings: [...chosen.warnings, ...size],
  };
}
