// The demo treasury's last four weeks.
import { Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { tokenContract } from '../artifacts/contracts.js';
import { MsigActions } from '../index.js';
import { abiAction, newAccount, setContract } from '../internal.js';
import { CONTRACT, TOKEN } from './cast.js';

export const DAY_MS = 24 * 3600_000;
export const PAST_DAYS = 29;

const DOLLARS = 'usd.token';

/** Returns each transaction with the number of days ago at which it runs. */
export function pastTransactions(key: string, now: number): [daysAgo: number, actions: Action[]][] {
  const [token, msig] = [tokenContract(), new MsigActions(CONTRACT)];
  const transfer = (from: string, to: string, quantity: string, memo: string, signer = from) =>
    abiAction(token.abi, quantity.endsWith('USD') ? DOLLARS : TOKEN, 'transfer', signer, {
      from,
      to,
      quantity,
      memo,
    });
  const pay = (to: string, quantity: string, memo: string) => transfer('multisig', to, quantity, memo);
  const receive = (from: string, quantity: string, memo: string) => [
    transfer(from, 'multisig', quantity, memo),
  ];

  function proposal(
    daysAgo: number,
    name: string,
    description: string,
    actions: Action[],
    approvers: string[],
  ) {
    const expiration = Math.floor((now - (daysAgo - 7) * DAY_MS) / 1000);
    const trx = Transaction.from({ expiration, ref_block_num: 0, ref_block_prefix: 0, actions });
    const id = { proposer: 'alice', proposal_name: name };
    const proposed = [
      msig.propose('alice', name, ['alice@msig', 'bob@msig', 'carol'], trx, description),
      ...approvers.map((level) => msig.approve(id, level, trx.id)),
    ];
    return { id, proposed };
  }
  function passed(
    daysAgo: number,
    name: string,
    description: string,
    ...actions: Action[]
  ): [number, Action[]][] {
    const approvers = ['alice@msig', daysAgo % 2 ? 'bob@msig' : 'carol'];
    const { id, proposed } = proposal(daysAgo, name, description, actions, approvers);
    return [
      [daysAgo, proposed],
      [daysAgo - 0.3, [msig.exec(id, 'bob')]],
    ];
  }
  const party = proposal(
    16,
    'party',
    'A launch party',
    [pay('hosting', '5000.00 USD', 'Party')],
    ['alice@msig'],
  );
  const supply = '1000000.00 USD';

  return [
    [PAST_DAYS, [DOLLARS, 'client', 'hosting', 'auditor'].map((name) => newAccount(name, key))],
    [
      PAST_DAYS,
      [
        ...setContract(DOLLARS, token),
        abiAction(token.abi, DOLLARS, 'create', DOLLARS, { issuer: 'client', maximum_supply: supply }),
        abiAction(token.abi, DOLLARS, 'issue', 'client', { to: 'client', quantity: supply, memo: '' }),
      ],
    ],
    [28, receive('client', '12000.00 USD', 'Invoice 2041')],
    ...passed(26, 'seedfund', 'Lend the fund its working capital', pay('fund', '250.0000 SYS', 'Loan')),
    ...passed(23, 'servers', 'Servers for the quarter', pay('hosting', '2340.00 USD', 'Servers')),
    [20, receive('fund', '100.0000 SYS', 'Loan, first repayment')],
    [18, receive('client', '4500.00 USD', 'Invoice 2042')],
    [16, party.proposed],
    [
      15.5,
      [msig.decline(party.id, 'bob@msig', 'Not before the audit is paid'), msig.cancel(party.id, 'alice')],
    ],
    ...passed(
      14,
      'freelance',
      "The freelancers' invoices",
      pay('dana', '3200.00 USD', 'Design'),
      pay('emil', '2750.00 USD', 'Contracts'),
    ),
    [
      12,
      proposal(
        12,
        'audit',
        'First half of the audit',
        [pay('auditor', '6000.00 USD', 'Audit')],
        ['alice@msig'],
      ).proposed,
    ],
    [10, receive('fund', '150.0000 SYS', 'Loan, last repayment')],
    [8, [transfer('multisig', 'hosting', '180.00 USD', 'Domain renewal', 'multisig@owner')]],
    ...passed(7, 'grant', 'A grant for the documentation', pay('hana', '60.0000 SYS', 'Grant')),
    [4, receive('client', '8250.00 USD', 'Invoice 2043')],
    ...passed(2, 'deposit', 'The deposit for the office', pay('fund', '20.0000 SYS', 'Deposit')),
  ];
}
