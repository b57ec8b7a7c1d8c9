import type { JSX } from 'preact';
import type { QueueEntry } from '../../index.js';
import { count, parseActor } from '../../internal.js';
import { useApp, useLoad, useTask } from '../core/context.js';
import { accountHref, inboxHref } from '../core/routes.js';
import { useTreasuries } from '../core/treasuries.js';
import type { Treasury } from '../core/treasuries.js';
import { Account, Field, Form, Loaded, Notice, Problem, Section, Tag } from '../ui/basics.js';
import { Tile } from './holdings.js';

// Reading a queue searches every proposer. Doing that for a long list of treasuries would overload a public node.
const QUEUES_SHOWN = 3;
const BALANCES_SHOWN = 4;

function QueueTag({ entries }: { entries: QueueEntry[] }): JSX.Element | null {
  const { length } = entries.filter(({ set_apart }) => !set_apart);
  return length > 0 ? <Tag tone="warning">{`${count(length, 'proposal')} in the queue`}</Tag> : null;
}

function TreasuryCard({ treasury, showsQueue }: { treasury: Treasury; showsQueue: boolean }): JSX.Element {
  const { client } = useApp();
  const { account } = treasury;
  const holdings = useLoad(() => client.holdings(account, treasury));
  const queue = useLoad(async (progress) => (showsQueue ? client.queue(account, progress) : []));
  return (
    <li>
      <div class="member">
        <a class="title" href={accountHref(account)}>
          {account}
        </a>
        {queue.value && <QueueTag entries={queue.value} />}
        {Boolean(queue.error) && <Tag>could not read the queue</Tag>}
      </div>
      <Loaded
        from={holdings}
        text={`Reading the balances of ${account}`}
        show={(value) => (
          <ul class="tiles">
            {value.holdings.slice(0, BALANCES_SHOWN).map(({ contract, balance }) => (
              <Tile figure={balance} caption={contract} />
            ))}
          </ul>
        )}
      />
    </li>
  );
}

export function HomePage(): JSX.Element {
  const { client, setup } = useApp();
  const treasuries = useTreasuries();
  const [adding, opening] = [useTask(), useTask()];
  const [saved, recent] = [true, false].map((wanted) =>
    treasuries.all.filter(({ isSaved }) => isSaved === wanted),
  ) as [Treasury[], Treasury[]];
  async function add(typed: string): Promise<void> {
    const { account } = await client.control(parseActor(typed));
    treasuries.change(account, { isSaved: true });
    location.hash = accountHref(account);
  }
  return (
    <>
      <h1>{saved.length > 0 ? 'Your treasuries' : 'See what you sign'}</h1>
      {saved.length === 0 && (
        <p>
          Add your treasury's account to see its balances, its open proposals and its past payments. The page
          simulates each proposal before you approve it, so you can see who would be paid and who would
          control the account.
        </p>
      )}
      <ul class="cards">
        {saved.map((treasury, i) => (
          <TreasuryCard key={treasury.account} treasury={treasury} showsQueue={i < QUEUES_SHOWN} />
        ))}
      </ul>
      {setup.served?.signers && (
        <Notice tone="plain" title="This is a demo. Its chain is simulated on your machine.">
          <p>
            The account <Account name="multisig" /> needs approvals from two of alice, bob and carol. Open{' '}
            <a href={inboxHref('bob')}>the inbox of bob</a>, and look for a proposal that does not do what its
            description says. Or turn <Account name="fund" /> into a multisig. To switch signers, use "Act as"
            at the top.
          </p>
        </Notice>
      )}
      {recent.length > 0 && (
        <p class="member">
          <span class="quiet">Recently viewed:</span>
          {recent.map(({ account }) => (
            <Account name={account} />
          ))}
        </p>
      )}
      <div class="pair">
        <Section title="Add a treasury">
          <Form onSubmit={(read) => adding.run(() => add(read('account')))}>
            <div class="inline-form">
              <Field
                name="account"
                label="Treasury account"
                hint="Your list of treasuries is stored in this browser."
                required
              />
              <button class="primary">Add the treasury</button>
            </div>
          </Form>
          {Boolean(adding.error) && <Problem error={adding.error} />}
        </Section>
        <Section title="Find proposals to approve">
          <Form
            onSubmit={(read) => opening.run(() => (location.hash = inboxHref(parseActor(read('account')))))}
          >
            <div class="inline-form">
              <Field name="account" label="Your account" required />
              <button>Open the inbox</button>
            </div>
          </Form>
          {Boolean(opening.error) && <Problem error={opening.error} />}
        </Section>
      </div>
    </>
  );
}
