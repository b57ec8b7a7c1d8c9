import { Bytes } from '@wharfkit/antelope';
import { Inflate } from 'pako';
import { badInput } from '../antelope/errors.js';
import { checkPackedSize } from './limits.js';

/** Stops at the size limit, so that a small file cannot fill the memory. */
export function inflate(data: Uint8Array, format: 'zlib' | 'raw'): Uint8Array {
  const stream = new Inflate({ windowBits: format === 'raw' ? -15 : 15 });
  const chunks: Uint8Array[] = [];
  let size = 0;
  let isComplete = false;
  stream.onData = (chunk) => {
    chunks.push(chunk as Uint8Array);
    checkPackedSize((size += (chunk as Uint8Array).length));
  };
  stream.onEnd = (status) => (isComplete = status === 0);
  stream.push(data);
  if (!isComplete) throw badInput('invalid_file', 'the compressed data is damaged or cut short.');
  return chunks.reduce((all, chunk) => all.appending(chunk), new Bytes()).array;
}
