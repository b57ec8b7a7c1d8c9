// The forms that wrap a transaction. Each is written, and read a second time, with Node's zlib and WharfKit.
import { deflateRawSync, deflateSync, inflateRawSync, inflateSync } from 'node:zlib';
import { Serializer, Transaction } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import { parse } from 'jsonc-parser';

const header = { expiration: '2099-01-01T00:00:00', ref_block_num: 0, ref_block_prefix: 0 };
const pack = (actions) =>
  Buffer.from(Serializer.encode({ object: Transaction.from({ ...header, actions }) }).array);
const unpack = (data) => Serializer.decode({ type: Transaction, data }).actions;
const bytesOf = (hex) => Buffer.from(hex.trim().replace(/^0x/i, ''), 'hex');
const fieldsOf = (text) => parse(text, [], { allowTrailingComma: true });
const zlib = { deflateRaw: deflateRawSync, inflateRaw: inflateRawSync };

/** `write` takes the actions as JSON and as bytes, and a function that may damage bytes. */
export const PACKED_FORMS = {
  zlib: {
    write: (json, actions, damage) =>
      JSON.stringify({
        chain_id: 'ab'.repeat(32),
        compression: 'zlib',
        packed_trx: deflateSync(damage(pack(actions))).toString('hex'),
      }),
    read: (text) => unpack(inflateSync(bytesOf(fieldsOf(text).packed_trx))),
  },
  'a review': {
    write: (json, actions, damage) =>
      JSON.stringify({
        packed_transaction: damage(pack(actions)).toString('hex'),
        transaction: { ...header, actions: json },
      }),
    read: (text) => unpack(bytesOf(fieldsOf(text).packed_transaction)),
  },
  'the data of a propose': {
    write: (json, actions) => JSON.stringify({ requested: ['ann@active'], trx: { actions } }),
    read: (text, readJson) => readJson(fieldsOf(text).trx),
  },
  'a signing request': {
    write(json, actions, damage) {
      const request = SigningRequest.createSync({ chainId: 'ab'.repeat(32), actions });
      const body = damage(Buffer.from(request.getData()));
      return `esr:${Buffer.concat([Buffer.of(0x82), deflateRawSync(body)]).toString('base64url')}`;
    },
    read: (text) =>
      SigningRequest.from(`esr:${text.replace(/\s/g, '').replace(/^[^:]*:(\/\/)?/, '')}`, {
        zlib,
      }).getRawActions(),
  },
};
