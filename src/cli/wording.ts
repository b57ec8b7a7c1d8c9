import type { Wording } from '../internal.js';

/** A suggested command repeats these two options, or else it would go to a different contract. */
export function commandWording({ chain, contract }: { chain?: string; contract?: string } = {}): Wording {
  const where = `${chain ? ` --chain ${chain}` : ''}${contract ? ` --contract ${contract}` : ''}`;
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
