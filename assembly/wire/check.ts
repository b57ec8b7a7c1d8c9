import { eosio_assert_message } from 'as-chain/assembly/env';

/** Aborts the whole transaction with one of the texts in errors.ts. */
export function fail(message: string): void {
  // AssemblyScript strings are UTF-16. The texts are ASCII, so keeping each low byte avoids the need for an encoder.
  const text = heap.alloc(message.length);
  for (let i = 0; i < message.length; i++) store<u8>(text + i, message.charCodeAt(i));
  eosio_assert_message(0, text, message.length);
}

export function check(condition: bool, message: string): void {
  if (!condition) fail(message);
}
