import type { Wording } from '../internal.js';

export const COMMAND_WORDING: Wording = {
  node: '--url',
  contract: '--contract',
  expires: '--expires',
  delay: '--delay',
  request: '--request',
  description: '--description',
  laterExpiration: 'a later --expires',
  withDelay: (duration) => `--delay ${duration}`,
  listOf: (proposer) => `\`cyber-msig list ${proposer}\``,
};
