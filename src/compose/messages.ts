/** Something that the author of a draft should know before proposing it. */
export interface DraftMessage {
  /** A note gives information. A warning says that the draft may not do what its author wants. */
  severity: 'note' | 'warning';
  /** One or more whole sentences, without a "Warning: " prefix. */
  text: string;
}

export const note = (text: string): DraftMessage => ({ severity: 'note', text });

export const warning = (text: string): DraftMessage => ({ severity: 'warning', text });

/** The messages as plain strings, for the `notes` fields and for an error's advice. */
export function asNotes(messages: readonly DraftMessage[]): string[] {
  return messages.map(({ severity, text }) => (severity === 'warning' ? `Warning: ${text}` : text));
}
