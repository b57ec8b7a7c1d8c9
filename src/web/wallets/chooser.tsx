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
    throw badInput('invalid_name', 'That is too long for an account.', [
      'Write it like bob@active. Never put a key here.',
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
        <Field name="level" label={label} hint={`Like bob@active. ${hint}`} required />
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
      // It throws for an account that does not exist.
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
            Connect with the very permission that proposals ask for. This page never asks for a private key.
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
              label="Or use the WebAuth app on XPR, as"
              hint="You scan a code for each transaction."
              button="Use WebAuth"
              onSubmit={webAuth}
            />
          )}
          <PermissionForm
            label="Or sign elsewhere, as"
            hint="You get a signing request and a command."
            button="Use this permission"
            onSubmit={other}
          />
        </>
      )}
      {Boolean(error) && <Problem error={error} />}
    </Dialog>
  );
}
