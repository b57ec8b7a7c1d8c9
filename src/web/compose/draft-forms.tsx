// A form for each kind of draft.
import type { JSX } from 'preact';
import type { DraftRequest } from '../../index.js';
import { badInput, readBuildFiles } from '../../internal.js';
import { Field } from '../ui/basics.js';

export interface Upload {
  path: string;
  bytes: Uint8Array;
}

type Read = (name: string) => string;

interface DraftForm {
  title: string;
  /** Name, label, hint. A label that ends in `?` is optional. */
  fields: [name: string, label: string, hint?: string][];
  takesFiles?: boolean;
  request(read: Read, files: Upload[]): DraftRequest | Promise<DraftRequest>;
}

const words = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);
const TOKEN: DraftForm['fields'][number] = ['token', 'Token contract?', "By default the chain's own."];

export const FORMS: Record<DraftRequest['kind'], DraftForm> = {
  transfer: {
    title: 'Payment',
    fields: [
      ['from', 'From'],
      ['to', 'To'],
      ['quantity', 'Quantity', 'Like 12.5 SYS.'],
      ['memo', 'Memo?'],
      TOKEN,
    ],
    request: (read) => ({
      kind: 'transfer',
      from: read('from'),
      to: read('to'),
      quantity: read('quantity'),
      memo: read('memo'),
      token: read('token') || undefined,
    }),
  },
  payroll: {
    title: 'Payroll',
    fields: [
      [
        'from',
        'From',
        'The file needs the columns to and quantity. It may have memo, symbol, from and token.',
      ],
      ['symbol', 'Symbol?', 'Like SYS, for rows that have only a number.'],
      ['memo', 'Memo?', 'For rows that have none.'],
      ['decimal', 'Decimal mark?', "Type point or comma. By default the file's numbers decide."],
      TOKEN,
    ],
    takesFiles: true,
    request: (read, [file]) => ({
      kind: 'payroll',
      from: read('from'),
      file: file?.bytes ?? '',
      symbol: read('symbol') || undefined,
      memo: read('memo'),
      decimal: (read('decimal').trim().toLowerCase() || undefined) as 'point' | 'comma' | undefined,
      token: read('token') || undefined,
    }),
  },
  members: {
    title: 'Members',
    fields: [
      ['level', 'Permission', 'Like vault@active.'],
      ['add', 'Add?', 'Levels or public keys, like dave or erin@vote=2.'],
      ['remove', 'Remove?'],
      ['threshold', 'Threshold?'],
      ['wait', 'Wait?', 'A duration and its weight, like 2d=1.'],
    ],
    request: (read) => ({
      kind: 'members',
      level: read('level'),
      add: words(read('add')),
      remove: words(read('remove')),
      threshold: read('threshold') || undefined,
      wait: words(read('wait')),
    }),
  },
  link: {
    title: 'Link',
    fields: [
      ['level', 'Permission', 'Like vault@spend.'],
      ['targets', 'Actions', 'Like eosio.token::transfer, or a whole contract.'],
    ],
    request: (read) => ({
      kind: 'link',
      level: read('level'),
      targets: words(read('targets')),
      remove: read('remove') !== '',
    }),
  },
  contract: {
    title: 'Contract',
    fields: [['account', 'Account', 'Choose or drop its .wasm and its .abi together.']],
    takesFiles: true,
    async request(read, files) {
      const [build, ...others] = await readBuildFiles(files);
      if (!build || others.length > 0) {
        throw badInput('invalid_file', 'A contract is one .wasm and one .abi.', ['Choose both together.']);
      }
      return { kind: 'contract', account: read('account'), build };
    },
  },
  approval: {
    title: 'Approval',
    fields: [
      ['proposer', 'Its proposer'],
      ['name', 'Its name'],
      ['level', 'Approve as', 'The multisig that it asks, like board@active.'],
    ],
    request: (read) => ({
      kind: 'approval',
      proposer: read('proposer'),
      proposal_name: read('name'),
      level: read('level'),
    }),
  },
};

export function DraftFields({ kind }: { kind: DraftRequest['kind'] }): JSX.Element {
  return (
    <div class="fields">
      {FORMS[kind].fields.map(([name, label, hint]) => (
        <Field
          key={`${kind} ${name}`}
          name={name}
          label={label.replace('?', ' (optional)')}
          hint={hint}
          required={!label.endsWith('?')}
        />
      ))}
      {kind === 'link' && (
        <label class="choice">
          <input type="checkbox" name="remove" /> Remove these links
        </label>
      )}
    </div>
  );
}
