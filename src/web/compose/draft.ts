// A proposal that is still being written. It contains only text, so that the browser can store it.
import type { DraftMessage, ProposalId } from '../../index.js';
import { useApp } from '../core/context.js';
import { chainKey, useStored } from '../core/storage.js';
import { labelled } from '../../internal.js';

export const FORM_KINDS = ['transfer', 'payroll', 'call', 'members', 'link', 'contract', 'approval'] as const;

export type FormKind = (typeof FORM_KINDS)[number];

export type Texts = Record<string, string | undefined>;

export interface Upload {
  path: string;
  base64: string;
}

/** The contents of a form. */
export interface Values {
  text: Texts;
  files: Upload[];
}

export interface Step extends Values {
  /** An edited step gets a new id, so that the result for its old values is never shown. */
  id: string;
  kind: FormKind | 'file';
}

/** A proposal that was made from the draft, and given to a wallet. */
export interface Sent extends ProposalId {
  hash: string;
  /** The ids of its steps. */
  steps: string[];
}

export interface Draft {
  /** The account that is filled into the forms by default. */
  treasury: string;
  steps: Step[];
  /** The form that is open. */
  kind: FormKind;
  /** What has been typed into each form, and not added yet. */
  forms: Partial<Record<FormKind, Values>>;
  /** The changes to one step that have not been saved yet. */
  editing?: Step;
  /** The proposal's name, description and times. */
  details: Texts;
  /** Notes and warnings about the whole draft, such as about a proposal that was copied into it, as they are shown. */
  notes: string[];
  /** The `notes` that are not warnings. Earlier versions did not store this, so all of their notes count as warnings. */
  plainNotes: string[];
  /** Kept until we know whether the proposal reached the chain, so that the draft is not proposed twice by accident. */
  sent?: Sent;
}

export const BLANK_DRAFT: Draft = {
  treasury: '',
  steps: [],
  kind: 'transfer',
  forms: {},
  details: {},
  notes: [],
  plainNotes: [],
};

export function withMessages(draft: Draft, messages: readonly DraftMessage[]): Draft {
  const plain = messages.filter(({ severity }) => severity === 'note');
  return {
    ...draft,
    notes: [...draft.notes, ...messages.map(labelled)],
    plainNotes: [...draft.plainNotes, ...plain.map(labelled)],
  };
}

export function newStep(kind: Step['kind'], { text, files }: Values): Step {
  return { id: crypto.getRandomValues(new Uint32Array(2)).join('-'), kind, text, files };
}

function readDraft(stored: unknown): Draft {
  const draft = { ...BLANK_DRAFT, ...(stored as Draft) };
  const isTexts = (texts: Texts) => Object.values(texts).every((text) => typeof text === 'string');
  const isValid =
    FORM_KINDS.includes(draft.kind) &&
    isTexts(draft.details) &&
    (!draft.sent || Array.isArray(draft.sent.steps)) &&
    Array.isArray(draft.plainNotes) &&
    draft.notes.every((note) => typeof note === 'string') &&
    draft.steps.every(({ kind }) => kind === 'file' || FORM_KINDS.includes(kind)) &&
    [...draft.steps, ...Object.values(draft.forms)].every(
      ({ text, files }) => isTexts(text) && Array.isArray(files),
    );
  // Another tab may have proposed the step that is being edited.
  const editing = draft.steps.some(({ id }) => id === draft.editing?.id) ? draft.editing : undefined;
  return isValid ? { ...draft, editing } : BLANK_DRAFT;
}

export const useDraft = () => useStored(chainKey(useApp().setup, 'draft'), readDraft);
