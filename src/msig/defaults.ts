export const DEFAULT_URL = 'http://127.0.0.1:8888';
export const DEFAULT_CONTRACT = 'cyber.msig';
export const DEFAULT_TIMEOUT_MS = 10_000;
/** In whole units of the chain's own token. */
export const DEFAULT_MAX_FEE = '1';
