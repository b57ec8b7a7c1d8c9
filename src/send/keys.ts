import type { AuthorityCheck } from '../antelope/authority/check.js';
import { findPermission } from '../antelope/authority/permissions.js';
import { refused } from '../antelope/errors.js';
import { membership } from '../msig/shortfall.js';
import type { Wording } from '../msig/wording.js';

/** The keys to sign with. */
export function chooseKeys(check: AuthorityCheck, available: string[], wording: Wording): string[] {
  const keys = check.requiredKeys(available);
  if (keys) return keys;
  const listed = [...membership(check).keys()].flatMap(
    (level) => findPermission(check.directory, level)?.authority.keys ?? [],
  );
  const oneWillDo = listed.some(({ key }) => check.requiredKeys([key]));
  const locks = check.declared.flatMap((level) =>
    check.canSign(level) ? [] : `Nobody can sign as ${level}: it is locked.`,
  );
  const atHand = `The keys at hand: ${available.slice(0, 5).join(', ') || 'none'}.`;
  const several = [
    `It takes several keys. ${atHand}`,
    `If several people hold them, save ${wording.unsigned}. Each of them adds a signature with \`cleos sign\`, and the last sends it with \`cleos push transaction --skip-sign\`.`,
  ];
  const advice = locks.length > 0 ? locks : oneWillDo ? [`Use a key that holds it. ${atHand}`] : several;
  const unmet = check.unsatisfiedBy(available);
  throw refused('keys_insufficient', `the keys at hand do not satisfy ${unmet.join(', ')}`, advice);
}
