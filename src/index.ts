export type { Contract } from './antelope/builders.js';
export { MSIG_ABI } from './msig/abi.js';
export { MsigActions } from './msig/actions.js';
export type { ProposalId } from './msig/actions.js';
export type { Authority, Level } from './antelope/authority/permissions.js';
export type { Member, Tally } from './antelope/authority/tally.js';
export { MsigClient } from './client.js';
export type { ClientOptions } from './client.js';
export type { Json } from './antelope/codec/json.js';
export type { Verification } from './compose/deployment.js';
export type { ErrorCode } from './antelope/error-codes.js';
export { InputError, LostWriteError, MsigError, NodeError, RefusedError } from './antelope/errors.js';
export type { Wait } from './chain/confirm.js';
export type { CrossCheck } from './chain/cross-check.js';
export type { ChainName } from './chain/known-chains.js';
export type { Receipt } from './chain/trace.js';
export type { Warning } from './chain/view.js';
export type { PayerOption, SendOptions, SendReceipt, Wallet } from './send/send.js';
export type { DryRun } from './simulate/types.js';
export type { ProposalRequest } from './compose/prepare.js';
export type { Weight } from './msig/progress.js';
export type { InboxEntry, InboxOptions, Summary } from './activity/lists.js';
export type { Conflict } from './activity/queue/conflicts.js';
export type { QueueEntry, QueueOptions } from './activity/queue/queue.js';
export type { Progress } from './activity/search.js';
export type {
  Draft,
  DraftedStep,
  DraftMessage,
  DraftOptions,
  DraftRequest,
  StepRequest,
} from './compose/draft.js';
export type { SetupStep } from './compose/kinds/setup.js';
export type { AllowedSigners } from './msig/allowed-signers.js';
export { historyCsv } from './activity/history/csv.js';
export type { ProposalEvent } from './activity/history/events.js';
export type { ProposalHistory, HistoryQuery } from './activity/history/history.js';
export { timelinesOf } from './activity/history/timelines.js';
export type { Deed, Timeline, TimelineEntry } from './activity/history/timelines.js';
export type { WatchEvent } from './activity/watch/tracker.js';
export type { WatchOptions } from './activity/watch/watch.js';
export type { AccountControl } from './activity/accounts.js';
export type { WalletOptions } from './send/wallet.js';
export type { Charge, Fee, FeeOptions } from './send/resources/fee.js';
export type { Purchase } from './send/resources/purchase.js';
export type { ResourceCheck, Shortage } from './send/resources/shortage.js';
export type { Vote } from './msig/votes.js';
export type { State } from './msig/status.js';
export type { Build } from './antelope/builders.js';
export type {
  AccessChange,
  BalanceChange,
  Effects,
  Holder,
  RowChange,
  Transfer,
} from './review/effects/types.js';
export type { Finding, FindingCode, Severity } from './review/findings/finding.js';
export type { PreparedProposal, PreparedSend } from './compose/preview.js';
export type { ReviewOptions } from './review/review.js';
export type { Layout, Tone } from './review/text/lines.js';
export { renderReview } from './review/text/render.js';
export type {
  AbiChange,
  Examination,
  NamedProposal,
  Review,
  ReviewedAction,
  ReviewedApproval,
} from './review/types.js';
export { keosdSigner, keySigner } from './send/signers.js';
export type { Signer } from './send/signers.js';
export { escapeText } from './antelope/text.js';
export { ledgerCsv } from './treasury/ledger/text.js';
export type { Ledger, LedgerEntry, LedgerQuery, LedgerTotal } from './treasury/ledger/types.js';
export type { AccountFinding } from './treasury/findings.js';
export type { Holding, Holdings, HoldingsOptions } from './treasury/holdings.js';
export type { AccountOptions, AccountOverview } from './treasury/overview.js';
export type { Stake } from './treasury/stake.js';
