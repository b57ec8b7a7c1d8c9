import type { PromptArgs, PromptElement } from '@wharfkit/session';
import type { JSX } from 'preact';
import { isSigningRequest } from '../../internal.js';
import { Copyable } from '../ui/basics.js';
import { Qr } from '../ui/qr.js';

/** What a wallet asks the page to show while the page waits for it. */
export interface Prompt extends PromptArgs {
  cancel(): void;
}

function Element({ type, label, data }: PromptElement): JSX.Element | null {
  const { href, onClick } = (data ?? {}) as { href?: string; onClick?: () => void };
  if (type === 'qr') return <Qr text={String(data)} />;
  if (type === 'textarea') return <Copyable label={label ?? 'the text'} text={String(data)} />;
  if (type === 'link' && href && isSigningRequest(href)) {
    return (
      <p>
        <a class="button primary" href={href}>
          {label}
        </a>
      </p>
    );
  }
  return type === 'button' ? (
    <p>
      <button onClick={onClick}>{label}</button>
    </p>
  ) : null;
}

export function PromptView({ prompt: { body, elements } }: { prompt: Prompt }): JSX.Element {
  return (
    <>
      <p>{body}</p>
      {elements.map((element) => (
        <Element {...element} />
      ))}
    </>
  );
}
