import type { PromptElement } from '@wharfkit/session';
import type { JSX } from 'preact';
import { Qr } from '../parts/qr.js';
import type { Prompt } from './sessions.js';

function Element({ type, label, data }: PromptElement): JSX.Element | null {
  const { href, onClick } = (data ?? {}) as { href?: string; onClick?: () => void };
  if (type === 'qr') return <Qr text={String(data)} />;
  if (type === 'link' && href?.startsWith('esr:')) {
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
