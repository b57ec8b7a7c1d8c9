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
          code.size > 0
            ? `sets new code on ${account}. Check its hash against a build that you trust`
            : `removes the code of ${account}. Check that nothing depends on that contract`,
        )
      : about(
          origin,
          'new_abi',
          `sets a new ABI on ${account}. The ABI decides how actions are decoded, so check what changes`,
        );
    const words = `sets ${code ? 'code' : 'an ABI'} on ${account} that does not match your build. Ask the proposer which source it was built from`;
    return build === null ? [change, about(origin, 'build_differs', words)] : [change];
  });
}
