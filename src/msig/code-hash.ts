// Written by `npm run build`. Do not edit.

/** The SHA-256 of cyber.msig.wasm. */
// prettier-ignore
export const CODE_HASH: string = '5b49e96bc3976d9b80eeca0410b8e96719346b4874c8be06dcc7227baa2ec8ee';
