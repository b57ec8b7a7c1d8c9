import type { JSX } from 'preact';
import { badInput, parseLevel } from '../../internal.js';
import { useTask } from '../context.js';
import { Dialog, Field, Form, Problem, Waiting } from '../parts/basics.js';
import { PromptView } from './prompt.js';
import type { Identity, Prompt, Sessions } from './sessions.js';

interface Props {
  current: Identity | undefined;
  prompt: Prompt | undefined;
  sessions(): Promise<Sessions>;
  onChoice(identity: Identity | undefined): void;
  onClose(): void;
}

export function WalletChooser({ current, prompt, sessions, onChoice, onClose }: Props): JSX.Element {
  const { isBusy, error, run } = useTask();
  const login = (plugin: 'anchor' | 'cloudwallet') => () =>
    run(async () => onChoice(await (await sessions()).login(plugin)));
  const other = (read: (name: string) => string) =>
    run(() => {
      const level = read('level');
      if (level.length > 30) {
        throw badInput('invalid_name', 'That is too long for an account.', [
          'Write it like bob@active. Never put a key here.',
        ]);
      }
      onChoice({ level: parseLevel(level), title: 'another wallet' });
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
          <Form onSubmit={other}>
            <div class="inline-form">
              <Field
                name="level"
                label="Or sign elsewhere, as"
                hint="Like bob@active. You get a signing request and a command."
                required
              />
              <button>Use this level</button>
            </div>
          </Form>
        </>
      )}
      {Boolean(error) && <Problem error={error} />}
    </Dialog>
  );
}
