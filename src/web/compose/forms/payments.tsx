import type { JSX } from 'preact';
import { badInput, parseActor } from '../../../internal.js';
import { useApp, useLookup } from '../../core/context.js';
import { useTreasuries } from '../../core/treasuries.js';
import { bytesOf } from '../uploads.js';
import { TextFields } from './form.js';
import type { FieldSpec, FormProps, StepForm } from './form.js';

const TOKEN: FieldSpec = [
  'token',
  'Token contract?',
  "Leave this empty to use the chain's standard token contract.",
];

/** Lists the payer's tokens. Choosing a token fills in its contract and its symbol. */
function Tokens({ text: { from = '', token, symbol }, set }: FormProps): JSX.Element | null {
  const { client } = useApp();
  const treasuries = useTreasuries();
  const { value } = useLookup(from, () => client.holdings(from, treasuries.of(parseActor(from))));
  if (!value?.holdings.length) return null;
  return (
    <div class="tokens" role="group" aria-label="The payer's tokens">
      <span class="quiet">Pay in</span>
      {value.holdings.map(({ contract, balance }) => {
        const own = balance.split(' ')[1];
        const isChosen = contract === token && own === symbol;
        const choice = isChosen ? { token: '', symbol: '' } : { token: contract, symbol: own };
        return (
          <button type="button" class="small" aria-pressed={isChosen} onClick={() => set(choice)}>
            <b>{balance}</b> <span class="name">{contract}</span>
          </button>
        );
      })}
      {value.findings.map(({ code, text }) => code === 'lookalike_holding' && <p class="warned">{text}</p>)}
    </div>
  );
}

function withSymbol(quantity: string, chosen: string | undefined): string {
  const typed = /[a-z]+/i.exec(quantity)?.[0].toUpperCase();
  if (chosen && typed && typed !== chosen) {
    throw badInput('invalid_value', `You chose to pay in ${chosen}, but the quantity is in ${typed}.`, [
      'Change the quantity, or choose a different token beside "Pay in".',
    ]);
  }
  return chosen && !typed ? `${quantity} ${chosen}` : quantity;
}

export const PAYMENT: StepForm = {
  title: 'Payment',
  namePrefix: 'pay',
  defaults: (from) => ({ from }),
  Fields: (props) => (
    <>
      <Tokens {...props} />
      <TextFields
        {...props}
        fields={[
          ['from', 'From'],
          ['to', 'To'],
          [
            'quantity',
            'Quantity',
            props.text.symbol
              ? `The amount in ${props.text.symbol}, such as 12.5.`
              : 'For example, 12.5 SYS.',
          ],
          ['memo', 'Memo?'],
          TOKEN,
        ]}
      />
    </>
  ),
  request: ({ text: { from = '', to = '', quantity = '', memo, token, symbol } }) => ({
    kind: 'transfer',
    from,
    to,
    quantity: withSymbol(quantity, symbol),
    memo,
    token: token || undefined,
  }),
};

export const PAYROLL: StepForm = {
  title: 'Payroll',
  namePrefix: 'payroll',
  defaults: (from) => ({ from }),
  Fields: (props) => (
    <>
      <p class="quiet">
        The spreadsheet needs the columns "to" and "quantity". The columns "memo", "symbol", "from" and
        "token" are optional.
      </p>
      <Tokens {...props} />
      <TextFields
        {...props}
        fields={[
          ['from', 'From'],
          ['symbol', 'Symbol?', 'Used for rows whose quantity is only a number. For example, SYS.'],
          ['memo', 'Memo?', 'Used for rows that have no memo.'],
          [
            'decimal',
            'Decimal mark?',
            'Enter "point" or "comma". Leave this empty to detect it from the file.',
          ],
          TOKEN,
        ]}
      />
    </>
  ),
  request: ({ text: { from = '', symbol, memo, decimal, token }, files: [file] }) => ({
    kind: 'payroll',
    from,
    file: file ? bytesOf(file) : '',
    symbol: symbol || undefined,
    memo,
    decimal: (decimal?.trim().toLowerCase() || undefined) as 'point' | 'comma' | undefined,
    token: token || undefined,
  }),
};
