import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

export function newCode({ steps }: Facts): Finding[] {
  return steps.flatMap(({ origin, reviewed: { code, deployment } }) => {
    if (!deployment) return [];
    const { account, build } = deployment;
    const change = code
      ? about(
          origin,
          'new_code',
          code.size > 0 ? `sets new code on ${account}` : `removes the code of ${account}`,
        )
      : about(
          origin,
          'new_abi',
          `sets a new ABI on ${account}, which decides how its actions read from here on`,
        );
    const words = `sets ${code ? 'code' : 'an ABI'} on ${account} that is not that of your build`;
    return build === null ? [change, about(origin, 'build_differs', words)] : [change];
  });
}
