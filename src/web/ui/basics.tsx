import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { ComponentChildren, JSX, TargetedEvent } from 'preact';
import { MsigError } from '../../index.js';
import type { DraftMessage } from '../../index.js';
import { formatRelative, labelled, splitLevel } from '../../internal.js';
import type { Loading } from '../core/context.js';
import { accountHref } from '../core/routes.js';

export type Tone = 'good' | 'warning' | 'bad' | 'plain';

type Parent = { children?: ComponentChildren };

export function Section({ title, children }: Parent & { title: string }): JSX.Element {
  const id = useId();
  return (
    <section aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {children}
    </section>
  );
}

export function Tag({ tone = 'plain', children }: Parent & { tone?: Tone }): JSX.Element {
  return <span class={`tag ${tone}`}>{children}</span>;
}

export function Notice({ tone, title, children }: Parent & { tone: Tone; title: string }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Notes({
  notes,
  isWarning,
}: {
  notes: readonly string[];
  isWarning?(note: string, index: number): boolean;
}): JSX.Element {
  return (
    <>
      {notes.map((note, i) => (
        <p class={isWarning?.(note, i) ? 'warned' : 'quiet'}>{note}</p>
      ))}
    </>
  );
}

export function Messages({ messages }: { messages: readonly DraftMessage[] }): JSX.Element {
  return <Notes notes={messages.map(labelled)} isWarning={(_, i) => messages[i]?.severity === 'warning'} />;
}

/** Shows an error's message and its advice. */
export function Problem({
  error,
  retry,
  children,
}: Parent & { error: unknown; retry?: () => void }): JSX.Element {
  const advice =
    error instanceof MsigError
      ? error.advice
      : ['This may be a bug in the page. Reload the page, or use the cyber-msig command instead.'];
  return (
    <Notice tone="bad" title={error instanceof Error ? error.message : String(error)}>
      {(advice.length > 0 ? advice : ['Fix this problem, and then try again.']).map((text) => (
        <p>{text}</p>
      ))}
      {children}
      {retry && <button onClick={retry}>Try again</button>}
    </Notice>
  );
}

export function Waiting({ text, progress }: { text: string; progress?: [number, number] }): JSX.Element {
  return (
    <p class="waiting">
      <progress aria-label={text} {...(progress && { value: progress[0], max: progress[1] })} />
      <span role="status">{text}</span>
      {progress && <span>{`${progress[0]} of ${progress[1]} proposers searched`}</span>}
    </p>
  );
}

export function Loaded<T>({
  from,
  text,
  show,
}: {
  from: Loading<T>;
  text: string;
  show: (value: T) => ComponentChildren;
}): JSX.Element {
  if (from.error) return <Problem error={from.error} retry={from.retry} />;
  return from.value === undefined ? (
    <Waiting text={text} progress={from.progress} />
  ) : (
    <>{show(from.value)}</>
  );
}

export function Account({ name }: { name: string }): JSX.Element {
  return (
    <a class="name" href={accountHref(splitLevel(name).actor)}>
      {name}
    </a>
  );
}

export function Time({ time, now }: { time: string; now?: string }): JSX.Element {
  const relative = now ? ` (${formatRelative(Date.parse(time), Date.parse(now))})` : '';
  return <time dateTime={time}>{`${time.slice(0, 16).replace('T', ' ')} UTC${relative}`}</time>;
}

/** Formats the ISO times in a sentence from the library like the page's other times. Do not use it on a user's text. */
export function WithTimes({ text }: { text: string }): JSX.Element {
  const parts = text.split(/(\d{4}-\d\d-\d\dT[\d:.]+Z)/);
  return <>{parts.map((part, i) => (i % 2 === 1 ? <Time time={part} /> : part))}</>;
}

export function Copyable({ text, label }: { text: string; label: string }): JSX.Element {
  const [outcome, setOutcome] = useState('Copy');
  const copy = async () => navigator.clipboard.writeText(text);
  return (
    <div class="copyable">
      <code>{text.length > 2000 ? `${text.slice(0, 200)}…` : text}</code>
      <button
        aria-label={`${outcome}: ${label}`}
        onClick={() =>
          copy().then(
            () => setOutcome('Copied'),
            () => setOutcome('Select the text to copy it'),
          )
        }
      >
        {outcome}
      </button>
    </div>
  );
}

export function Field({
  label,
  hint,
  fault,
  ...input
}: { label: string; hint?: string; fault?: string } & JSX.IntrinsicElements['input']): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        aria-describedby={(fault ?? hint) && `${id}-hint`}
        aria-invalid={fault !== undefined}
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
        {...input}
      />
      {(fault ?? hint) && (
        <small id={`${id}-hint`} class={fault && 'fault'}>
          {fault ?? hint}
        </small>
      )}
    </div>
  );
}

export function Form({
  onSubmit,
  onInput,
  children,
}: Parent & { onSubmit: (read: (name: string) => string) => void; onInput?: () => void }): JSX.Element {
  const submit = (event: TargetedEvent<HTMLFormElement>) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    onSubmit((name) => String(data.get(name) ?? ''));
  };
  return (
    <form onSubmit={submit} onInput={onInput}>
      {children}
    </form>
  );
}

export function Dialog({
  title,
  onClose,
  children,
}: Parent & { title: string; onClose: () => void }): JSX.Element {
  const [dialog, id] = [useRef<HTMLDialogElement>(null), useId()];
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => opener?.focus();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      {children}
      <button onClick={onClose}>Close</button>
    </dialog>
  );
}
