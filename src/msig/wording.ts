/**
 * The words with which a message refers to a setting. `PLAIN_WORDING` suits any caller of the library. The command
 * supplies its own flags and subcommands instead.
 */
export interface Wording {
  node: string;
  contract: string;
  expires: string;
  delay: string;
  request: string;
  description: string;
  laterExpiration: string;
  payer: string;
  provider: string;
  maxFee: string;
  webAuth: string;
  history: string;
  since: string;
  hash: string;
  unsigned: string;
  symbol: string;
  withDecimal(mark: string): string;
  invalidation(account: string): string;
  withDelay(duration: string): string;
  /** Begins a sentence, and is followed by "shows". */
  listOf(proposer: string): string;
}

export const PLAIN_WORDING: Wording = {
  node: "the node's address",
  contract: "the contract's account",
  expires: 'the expiration option',
  delay: 'the delay option',
  request: 'the request option',
  description: 'the description',
  laterExpiration: 'a later expiration',
  payer: 'the payer option',
  provider: 'the resourceProvider option',
  maxFee: 'the maxFee option',
  webAuth: "the option wallet: 'webauth'",
  history: 'the history option',
  since: 'the since option',
  hash: 'the hash option',
  unsigned: 'the unsigned transaction',
  symbol: 'the symbol option',
  withDecimal: (mark) => `the decimal option "${mark}"`,
  invalidation: (account) => `an invalidation by ${account}`,
  withDelay: (duration) => `a delay of ${duration}`,
  listOf: (proposer) => `The list of ${proposer}'s proposals`,
};
