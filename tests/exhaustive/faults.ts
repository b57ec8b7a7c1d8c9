/** Faults to plant in the contract, each as [file, text, replacement]. The search must find every one. */
export const FAULTS = {
  'an invalidated approval counts': ['quorum.ts', 'if (!counts(approval)) continue;', ''],
  'an invalidation misses an approval in the same block': [
    'quorum.ts',
    'approval.time > lastInvalidation',
    'approval.time >= lastInvalidation',
  ],
  'an approval after an invalidation in the same block does not count': [
    'quorum.ts',
    'lastInvalidation(actor) + MILLISECOND',
    'lastInvalidation(actor)',
  ],
  'a delay ends a millisecond early': [
    'quorum.ts',
    'approval.time + delay <= time',
    'approval.time + delay <= time + MILLISECOND',
  ],
  'approvals remain after a cancel': ['actions/cancel.ts', 'Approvals.discard(proposer, name);', ''],
  'a proposal remains after its exec': ['actions/exec.ts', 'proposal.erase();', ''],
  'the hash is not checked': [
    'actions/approve.ts',
    'if (hash) requireHash(proposal.packedTransaction(), hash);',
    '',
  ],
  'a decline is a veto': [
    'actions/exec.ts',
    'proposal.erase();',
    'check(approvals.requested.length == 0 || approvals.requested.at(0).time == 0, UNAUTHORIZED); proposal.erase();',
  ],
  'an approval cannot be withdrawn once all have approved': [
    'actions/unapprove.ts',
    'approvals.withdraw(',
    'check(approvals.requested.length != 0, NOT_GRANTED); approvals.withdraw(',
  ],
};
