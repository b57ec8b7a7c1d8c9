import type { JSX } from 'preact';
import type { QueueEntry } from '../../index.js';
import { count, parseActor } from '../../internal.js';
import { useApp, useLoad, useTask } from '../core/context.js';
import { accountLink, inboxLink } from '../core/routes.js';
import { useTreasuries } from '../core/treasuries.js';
import type { Treasury } from '../core/treasuries.js';
import { Account, Field, Form, Loaded, Notice, Problem, Section, Tag } from '../ui/basics.js';
import { Tile } from './holdings.js';

// Each queue is a search of every proposer, which is too much to ask of a public node for a long list.
const QUEUES_SHOWN = 3;
const BALANCES_SHOWN = 4;

function QueueTag({ entries }: { entries: QueueEntry[] }): JSX.Element | null {
  const { length } = entries.filter(({ set_apart }) => !set_apart);
  return length > 0 ? <Tag mood="warning">{`${count(length, 'proposal')} in the queue`}</Tag> : null;
}

function TreasuryCard({ treasury, showsQueue }: { treasury: Treasury; showsQueue: boolean }): JSX.Element {
  const { client } = useApp();
  const { account } = treasury;
  const holdings = useLoad(() => client.holdings(account, treasury));
  const queue = useLoad(async (progress) => (showsQueue ? client.queue(account, progress) : []));
  return (
    <li>
      <div class="member">
        <a class="title" href={accountLink(account)}>
          {account}
        </a>
        {queue.value && <QueueTag entries={queue.value} />}
        {Boolean(queue.error) && <Tag>queue not read</Tag>}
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
    location.hash = accountLink(account);
  }
  return (
    <>
      <h1>{saved.length > 0 ? 'Your treasuries' : 'See what you sign'}</h1>
      {saved.length === 0 && (
        <p>
          Add your treasury to see what it holds, what waits for approval and what it has paid. A proposal is
          tried before you approve it, so you see who is paid and who can act afterwards.
        </p>
      )}
      <ul class="cards">
        {saved.map((treasury, i) => (
          <TreasuryCard key={treasury.account} treasury={treasury} showsQueue={i < QUEUES_SHOWN} />
        ))}
      </ul>
      {setup.served?.signers && (
        <Notice mood="plain" title="This is a demo, on a chain that lives in the command.">
          <p>
            <Account name="multisig" /> needs two of alice, bob and carol. Try{' '}
            <a href={inboxLink('bob')}>the inbox of bob</a>: one of its proposals is not what it says. Or turn{' '}
            <Account name="fund" /> into a multisig. Change who you act as at the top.
          </p>
        </Notice>
      )}
      {recent.length > 0 && (
        <p class="member">
          <span class="quiet">Looked at recently:</span>
          {recent.map(({ account }) => (
            <Account name={account} />
          ))}
        </p>
      )}
      <div class="pair">
        <Section title="Add a treasury">
          <Form onSubmit={(read) => adding.run(() => add(read('account')))}>
            <div class="inline-form">
              <Field name="account" label="Its account" hint="The list is kept in this browser." required />
              <button class="primary">Add it</button>
            </div>
          </Form>
          {Boolean(adding.error) && <Problem error={adding.error} />}
        </Section>
        <Section title="What waits for you">
          <Form
            onSubmit={(read) => opening.run(() => (location.hash = inboxLink(parseActor(read('account')))))}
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
