import type { AuthorityCheck } from '../antelope/authority/check.js';
import { findPermission } from '../antelope/authority/permissions.js';
import { refused } from '../antelope/errors.js';
import { listed } from '../antelope/text.js';
import { listedSigners } from '../msig/explain-approvals.js';
import type { Wording } from '../msig/wording.js';

const MAX_KEYS_SHOWN = 6;

/** Picks the keys to sign with. Throws if the available keys are not enough. */
export function chooseKeys(check: AuthorityCheck, available: string[], wording: Wording): string[] {
  const keys = check.requiredKeys(available);
  if (keys) return keys;
  const signerKeys = [...listedSigners(check).keys()].flatMap(
    (level) => findPermission(check.directory, level)?.authority.keys ?? [],
  );
  const isOneKeyEnough = signerKeys.some(({ key }) => check.requiredKeys([key]));
  const locks = check.declared.flatMap((level) =>
    check.canSign(level) ? [] : `Nobody can sign as ${level}, because that permission is locked.`,
  );
  const keyList = `Available keys: ${listed(available, MAX_KEYS_SHOWN) || 'none'}.`;
  const oneKey = [`Use a key that can sign this transaction. ${keyList}`];
  const severalKeys = [
    `No single key is enough to sign this transaction. ${keyList}`,
    ...(listedSigners(check).size > check.declared.length
      ? [
          'To collect the approvals of several accounts, propose the actions instead of sending them directly.',
        ]
      : []),
    `If different people have the keys, save ${wording.unsigned}. Each person adds a signature with \`cleos sign\`. The last person sends the transaction with \`cleos push transaction --skip-sign\`.`,
  ];
  const advice = locks.length > 0 ? locks : isOneKeyEnough ? oneKey : severalKeys;
  const unmet = check.unsatisfiedBy(available);
  throw refused('keys_insufficient', `the available keys do not satisfy ${unmet.join(', ')}`, advice);
}
