import type { JSX } from 'preact';
import { badInput, parseLevel, splitLevel } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import type { Identity } from '../core/signing.js';
import { Dialog, Field, Form, Problem, Waiting } from '../ui/basics.js';
import { mayBeXpr } from '../setup.js';
import { PromptView } from './prompt.js';
import type { Prompt } from './prompt.js';
import { elsewhereIdentity } from './sessions.js';
import type { Sessions } from './sessions.js';

interface Props {
  current: Identity | undefined;
  prompt: Prompt | undefined;
  sessions(): Promise<Sessions>;
  onChoice(identity: Identity | undefined): void;
  onClose(): void;
}

function levelIn(read: (name: string) => string): string {
  const level = read('level').trim();
  if (level.length > 30) {
    throw badInput('invalid_name', 'That text is too long to be an account or a permission.', [
      'Enter a permission such as bob@active. Never enter a key here.',
    ]);
  }
  return parseLevel(level);
}

function PermissionForm({
  label,
  hint,
  button,
  onSubmit,
}: Record<'label' | 'hint' | 'button', string> & {
  onSubmit(read: (name: string) => string): void;
}): JSX.Element {
  return (
    <Form onSubmit={onSubmit}>
      <div class="inline-form">
        <Field name="level" label={label} hint={`For example, bob@active. ${hint}`} required />
        <button>{button}</button>
      </div>
    </Form>
  );
}

export function WalletChooser({ current, prompt, sessions, onChoice, onClose }: Props): JSX.Element {
  const { client, setup } = useApp();
  const { isBusy, error, run } = useTask();
  const login = (plugin: 'anchor' | 'cloudwallet') => () =>
    run(async () => onChoice(await (await sessions()).login(plugin)));
  const other = (read: (name: string) => string) => run(() => onChoice(elsewhereIdentity(levelIn(read))));
  const webAuth = (read: (name: string) => string) =>
    run(async () => {
      const level = levelIn(read);
      // This call throws if the account does not exist.
      await client.control(splitLevel(level).actor);
      onChoice((await sessions()).webAuth(level));
    });
  return (
    <Dialog title="Connect a wallet" onClose={onClose}>
      {isBusy ? (
        <>
          {prompt && <PromptView prompt={prompt} />}
          <Waiting text="Waiting for the wallet" />
        </>
      ) : (
        <>
          <p>
            To approve a proposal, connect with the exact permission that it requests, such as bob@active.
            This page never asks for a private key.
          </p>
          <div class="buttons">
            <button class="primary" onClick={login('anchor')}>
              Anchor
            </button>
            <button onClick={login('cloudwallet')}>Cloud Wallet</button>
            {current && (
              <button
                onClick={() => run(async () => onChoice(void (await current.leave?.())))}
              >{`Disconnect ${current.level}`}</button>
            )}
          </div>
          {mayBeXpr(setup) && (
            <PermissionForm
              label="Or use the WebAuth app on XPR, with this permission"
              hint="You will scan a QR code for each transaction."
              button="Use WebAuth"
              onSubmit={webAuth}
            />
          )}
          <PermissionForm
            label="Or sign elsewhere, with this permission"
            hint="For each transaction, the page shows a signing request and a command that you can run."
            button="Use this permission"
            onSubmit={other}
          />
        </>
      )}
      {Boolean(error) && <Problem error={error} />}
    </Dialog>
  );
}
