// What our own front ends need from the library. The package does not export this file, so it can change freely.
export {
  abiAction,
  authority,
  keyAuthority,
  linkAuth,
  newAccount,
  setContract,
  setPriv,
  updateAuth,
} from './antelope/builders.js';
export { actionsOf, struct, tableOf } from './antelope/abi/define.js';
export { at, badInput, refused, thrownText } from './antelope/errors.js';
export { numberOf, parseActor, parseLevel, parseName } from './antelope/names.js';
export { capitalized, count, escapeJson, excerpt, listed, quote, shellQuote } from './antelope/text.js';
export { formatDuration, formatRelative, formatTime } from './antelope/time.js';
export { HttpProvider, PROVIDER_PATH, RELAY_FAULT, responseOf } from './chain/http.js';
export { DEFAULT_CONTRACT, DEFAULT_MAX_FEE, DEFAULT_TIMEOUT_MS, DEFAULT_URL } from './msig/defaults.js';
export { decodeText, isSigningRequest, MAX_FILE_SIZE, requireFewFiles } from './compose/encoding.js';
export { indented, layOut, line, REVIEW_COLUMNS } from './review/text/lines.js';
export type { Line } from './review/text/lines.js';
export {
  agreementWords,
  delayWords,
  otherWarningsOf,
  dryRunWords,
  effectsTitle,
  examinationLines,
  findingLines,
  reviewLines,
  STATE_TONES,
} from './review/text/render.js';
export type { Wording } from './msig/wording.js';
export { walletSigner } from './send/signers.js';
export { isPlaceholder } from './antelope/placeholders.js';
export { WAITS } from './chain/confirm.js';
export { requireAgreement } from './chain/cross-check.js';
export { KNOWN_CHAINS, knownProvider, webAuthScheme } from './chain/known-chains.js';
export { authorityLines, NOT_SEEN_TO_RUN, remainingDataLines } from './review/text/action-lines.js';
export { MOST_ROWS, splitBalances } from './review/text/effect-lines.js';
export { caveatsOf, shownRows, unmeasuredWords } from './review/text/row-changes.js';
export { differsMaterially } from './review/compare.js';
export { isBuildFile, readBuildFiles } from './compose/build-files.js';
export { labelled } from './compose/messages.js';
export { isReplaced } from './msig/fingerprint.js';
export { approvedHash, proposalNamedIn, titleOf } from './msig/actions.js';
export { linkWords, splitLevel } from './antelope/authority/permissions.js';
export { changeOf } from './antelope/authority/changes.js';
export { WAIT_PREFIX, weightsOf } from './antelope/authority/differences.js';
export { holderWords } from './review/words.js';
export { PLAIN_WORDING } from './msig/wording.js';
export {
  approvalWarnings,
  descriptionLabel,
  EMPTY_BUT_BEHIND,
  inboxGroups,
  inboxRemarks,
  NOT_A_REVIEW,
  SUMMARIES_ARE_NOT_EFFECTS,
  queueGroups,
  queueRemarks,
} from './activity/list-text.js';
export type { Group } from './activity/list-text.js';
export { parseFeeLimit } from './send/resources/fee-limit.js';
export { purchaseCommand, shortageAdvice } from './send/resources/shortage.js';
export { anchorWarning } from './send/anchor.js';
export type { SigningRequestWallet } from './send/signing-request.js';
export { declineWords, gateAdvice } from './msig/approvers.js';
export { isAboutResources } from './simulate/obstacles.js';
export { ledgerWarnings, periodWords, proposalWords, signedQuantity } from './treasury/ledger/text.js';
export {
  KNOWN_TOKENS_ONLY,
  NO_BYPASS,
  openLinkWords,
  permissionWords,
  ramWords,
  recentPayments,
  tokensSeen,
} from './treasury/text.js';
export { MAX_SEEN } from './treasury/holdings.js';
export { STAKE_TITLES } from './treasury/stake.js';
export type { GoneError } from './activity/history/ending.js';
export { Schema } from './antelope/codec/schema.js';
export type { Shape } from './antelope/codec/schema.js';
export { fromBase64 } from './chain/answers.js';
// This is loaded on first use, so that the command starts without loading a compression library.
export const signingRequests = () => import('./send/signing-request.js');
