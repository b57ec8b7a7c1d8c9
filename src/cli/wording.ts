import type { Wording } from '../internal.js';

/** A suggested command repeats these options, or else it would go to a different node or contract. */
export function commandWording(given: { chain?: string; url?: string; contract?: string } = {}): Wording {
  // A value that a shell would interpret is replaced by a placeholder.
  const where = Object.entries(given)
    .map(([name, value]) =>
      value ? ` --${name} ${/^[\w.:/-]+$/.test(value) ? value : name.toUpperCase()}` : '',
    )
    .join('');
  return {
    node: '--url',
    contract: '--contract',
    expires: '--expires',
    delay: '--delay',
    request: '--request',
    description: '--description',
    laterExpiration: 'a later --expires',
    payer: '--payer',
    provider: '--resource-provider',
    maxFee: '--max-fee',
    webAuth: '--webauth',
    history: '--history-url',
    since: '--since',
    hash: '--hash',
    unsigned: 'the transaction that --unsigned prints',
    symbol: '--symbol',
    withDecimal: (mark) => `--decimal ${mark}`,
    invalidation: (account) => `\`cyber-msig invalidate ${account}${where}\``,
    withDelay: (duration) => `--delay ${duration}`,
    listOf: (proposer) => `\`cyber-msig list ${proposer}${where}\``,
  };
}
