import fc from 'fast-check';

const position = fc.noBias(fc.nat(2 ** 20));

/** A few edits to some bytes. `tokens` are byte strings that mean something to the parser under test. */
export function edits(tokens) {
  const bytes = fc.oneof(fc.constantFrom(...tokens), fc.uint8Array({ minLength: 1, maxLength: 2 }));
  const kind = fc.constantFrom('overwrite', 'overwrite', 'insert', 'delete', 'repeat', 'flip', 'flip', 'cut');
  return fc.array(fc.record({ kind, at: position, span: fc.integer({ min: 1, max: 20 }), bytes }), {
    maxLength: 3,
  });
}

export function mutate(original, list) {
  return list.reduce((data, { kind, at: anywhere, span, bytes }) => {
    const at = anywhere % (data.length + 1);
    const splice = (length, ...inserted) =>
      Buffer.concat([data.subarray(0, at), ...inserted, data.subarray(at + length)]);
    if (kind === 'overwrite') return splice(1, bytes);
    if (kind === 'insert') return splice(0, bytes);
    if (kind === 'delete') return splice(span);
    if (kind === 'repeat') return splice(0, data.subarray(at, at + span));
    return kind === 'flip' ? splice(1, Uint8Array.of(data[at] ^ (1 << (span % 8)))) : data.subarray(0, at);
  }, Buffer.from(original));
}
