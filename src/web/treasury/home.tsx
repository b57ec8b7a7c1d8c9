import type { JSX } from 'preact';
import { parseActor } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Account, Field, Form, Notice, Problem, Section } from '../ui/basics.js';
import { accountLink, inboxLink } from '../core/routes.js';

export function HomePage(): JSX.Element {
  const { setup } = useApp();
  const { error, run } = useTask();
  const go = (link: (name: string) => string) => (read: (name: string) => string) =>
    run(() => (location.hash = link(parseActor(read('account')))));
  return (
    <>
      <h1>See what you sign</h1>
      <p>
        A proposal is tried before you approve it, so you see who is paid, who can act afterwards, and what it
        still lacks.
      </p>
      {setup.served?.signers && (
        <Notice mood="plain" title="This is a demo, on a chain that lives in the command.">
          <p>
            <Account name="multisig" /> needs two of alice, bob and carol. Start with{' '}
            <a href={inboxLink('bob')}>the inbox of bob</a>: one of its proposals is not what it says. Change
            who you act as at the top.
          </p>
        </Notice>
      )}
      <Section title="What waits for a signer">
        <Form onSubmit={go(inboxLink)}>
          <div class="inline-form">
            <Field name="account" label="Your account" required />
            <button class="primary">Open the inbox</button>
          </div>
        </Form>
      </Section>
      <Section title="What waits for a treasury, and who controls it">
        <Form onSubmit={go(accountLink)}>
          <div class="inline-form">
            <Field name="account" label="Any account" required />
            <button>Look it up</button>
          </div>
        </Form>
      </Section>
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}
