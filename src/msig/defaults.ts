export const DEFAULT_URL = 'http://127.0.0.1:8888';
export const DEFAULT_CONTRACT = 'cyber.msig';
export const DEFAULT_TIMEOUT_MS = 10_000;
