import { stamp } from '../quorum';
import { setLastInvalidation } from '../tables/invalidations';
import { requireAccount } from '../wire/host';
import { Reader } from '../wire/reader';

export function invalidate(input: Reader): void {
  const account = input.uint64();
  input.finish();

  requireAccount(account);

  setLastInvalidation(account, stamp(account));
}
