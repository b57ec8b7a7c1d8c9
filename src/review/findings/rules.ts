import { chainChanges } from './chain-changes.js';
import { control, takeover } from './control.js';
import type { Facts } from './facts.js';
import type { Finding } from './finding.js';
import { largeOutflows } from './large-outflows.js';
import { lockout } from './lockout.js';
import { lookalikes } from './lookalikes.js';
import { newCode } from './new-code.js';
import { overwritten } from './overwritten.js';
import { permissionChanges } from './permission-changes.js';
import { privilege } from './privilege.js';
import { recipients } from './recipients.js';
import { repeatedPayments } from './repeated-payments.js';
import { uncheckedHashes } from './unchecked-hashes.js';
import { unexplained } from './unexplained.js';
import { unmeasured } from './unmeasured.js';
import { unreadable } from './unreadable.js';
import { deferred, untraced } from './untraced.js';

const RULES: ((facts: Facts) => Finding[])[] = [
  control,
  takeover,
  lockout,
  privilege,
  unreadable,
  uncheckedHashes,
  untraced,
  deferred,
  unmeasured,
  permissionChanges,
  newCode,
  overwritten,
  lookalikes,
  recipients,
  repeatedPayments,
  unexplained,
  largeOutflows,
  chainChanges,
];

export function findingsOf(facts: Facts): Finding[] {
  return RULES.flatMap((rule) => rule(facts));
}
