// These codes are part of the released interface. docs/reference/treasury.md gives the meaning of each code.
import type { Severity } from '../review/findings/finding.js';

export const ACCOUNT_FINDING_CODES = [
  'not_a_multisig',
  'owner_bypass',
  'link_bypass',
  'code_bypass',
  'acts_alone',
  'shared_key',
  'open_to_anyone',
  'one_loss_locks',
  'locked',
  'privileged',
  'control_unread',
  'low_ram',
  'lookalike_holding',
] as const;

/** A warning about an account as it is now. */
export interface AccountFinding {
  /** Identifies the kind of finding. The code stays the same between versions, but the text may change. */
  code: (typeof ACCOUNT_FINDING_CODES)[number];
  severity: Severity;
  /** What could happen, and what to do about it. */
  text: string;
}
