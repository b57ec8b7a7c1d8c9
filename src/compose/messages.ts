/** Something that the author of a draft should know before proposing it. */
export interface DraftMessage {
  /** A note gives information. A warning says that the draft may not do what its author wants. */
  severity: 'note' | 'warning';
  /** One or more whole sentences, without a "Warning: " prefix. */
  text: string;
}

export const note = (text: string): DraftMessage => ({ severity: 'note', text });

export const warning = (text: string): DraftMessage => ({ severity: 'warning', text });

/** A warning is labelled in words, so that it does not rely on its colour. */
export const labelled = ({ severity, text }: DraftMessage): string =>
  severity === 'warning' ? `Warning: ${text}` : text;

/** The messages as plain strings, for the `notes` fields and for an error's advice. */
export const asNotes = (messages: readonly DraftMessage[]): string[] => messages.map(labelled);
