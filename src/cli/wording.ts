import type { Wording } from '../internal.js';

export const COMMAND_WORDING: Wording = {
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
  invalidation: (account) => `\`cyber-msig invalidate ${account}\``,
  withDelay: (duration) => `--delay ${duration}`,
  listOf: (proposer) => `\`cyber-msig list ${proposer}\``,
};
