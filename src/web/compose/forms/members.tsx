// Edits a permission's signers.
// Only the changes are stored, so they still apply if an earlier step edits the same permission.
import type { JSX } from 'preact';
import type { Authority } from '../../../index.js';
import { WAIT_PREFIX, weightsOf } from '../../../internal.js';
import { useApp, useLookup } from '../../core/context.js';
import { Field, Loaded, Tag } from '../../ui/basics.js';
import type { FormProps, StepForm } from './form.js';

interface Added {
  isWait: boolean;
  name: string;
  weight: string;
}

export interface Edits {
  /** The new weights of current signers. A weight of null removes the signer. */
  weights: [name: string, weight: string | null][];
  added: Added[];
  threshold?: string;
}

const memberNamed = (text: string) => ({
  isWait: text.startsWith(WAIT_PREFIX),
  name: text.replace(WAIT_PREFIX, ''),
});

export const editsIn = (text: string | undefined): Edits =>
  text ? JSON.parse(text) : { weights: [], added: [] };

/** Returns an empty string if nothing has changed. */
export function editsText(edits: Edits): string {
  const { weights, added, threshold } = edits;
  return weights.length + added.length > 0 || threshold !== undefined ? JSON.stringify(edits) : '';
}

/** The edits that turn one authority into another. */
export function editsBetween(present: Authority | null, wanted: Authority): Edits {
  const [before, after] = [weightsOf(present), weightsOf(wanted)];
  return {
    weights: [...before]
      .filter(([name, weight]) => after.get(name) !== weight)
      .map(([name]) => [name, after.get(name)?.toString() ?? null]),
    added: [...after]
      .filter(([name]) => !before.has(name))
      .map(([name, weight]) => ({ ...memberNamed(name), weight: String(weight) })),
    threshold: wanted.threshold === present?.threshold ? undefined : String(wanted.threshold),
  };
}

export function changesOf({ weights, added, threshold }: Edits) {
  const all = [
    ...weights.map(([name, weight]) => ({ ...memberNamed(name), weight })),
    ...added.filter(({ name }) => name.trim()),
  ];
  const members = all.filter(({ isWait }) => !isWait);
  return {
    add: members.flatMap(({ name, weight }) => (weight === null ? [] : `${name}=${weight}`)),
    // A change of weight removes the signer and adds it again, so the step fails if that signer has been removed
    // meanwhile.
    remove: weights.flatMap(([name]) => (memberNamed(name).isWait ? [] : name)),
    wait: all.filter(({ isWait }) => isWait).map(({ name, weight }) => `${name}=${weight ?? 0}`),
    threshold,
  };
}

function Weight({
  of,
  value,
  onChange,
}: {
  of: string;
  value: string;
  onChange(text: string): void;
}): JSX.Element {
  return (
    <label class="weight-field">
      <span class="quiet">Weight</span>
      <input
        aria-label={`Weight of ${of}`}
        inputMode="numeric"
        required
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

interface EditorProps {
  /** Null for a permission that starts with no signers. */
  present: Authority | null;
  edits: Edits;
  onChange(edits: Edits): void;
}

function CurrentMembers({ present, edits, onChange }: EditorProps): JSX.Element {
  const [before, changed] = [weightsOf(present), new Map(edits.weights)];
  function change(name: string, weight: string | null | undefined): void {
    const others = edits.weights.filter(([other]) => other !== name);
    const isAsBefore = weight === undefined || weight === String(before.get(name));
    onChange({ ...edits, weights: isAsBefore ? others : [...others, [name, weight]] });
  }
  return (
    <>
      {[...new Set([...before.keys(), ...changed.keys()])].map((name) => {
        const weight = changed.get(name);
        const verb = weight === null ? 'Keep' : 'Remove';
        return (
          <li key={name}>
            <span class="name">{weight === null ? <del>{name}</del> : name}</span>
            {weight === null ? (
              <Tag tone="bad">removed</Tag>
            ) : (
              <Weight
                of={name}
                value={weight ?? String(before.get(name))}
                onChange={(text) => change(name, text)}
              />
            )}
            <button
              type="button"
              class="small"
              aria-label={`${verb} ${name}`}
              onClick={() => change(name, weight === null ? undefined : null)}
            >
              {verb}
            </button>
          </li>
        );
      })}
    </>
  );
}

function NewMembers({ edits, onChange }: EditorProps): JSX.Element {
  const splice = (i: number, ...rows: Added[]) =>
    onChange({ ...edits, added: edits.added.toSpliced(i, 1, ...rows) });
  return (
    <>
      {edits.added.map((row, i) => {
        const title = `${row.isWait ? 'New wait' : 'New signer'} ${i + 1}`;
        return (
          <li>
            <input
              class="name"
              aria-label={title}
              placeholder={row.isWait ? 'A duration, such as 2d' : 'An account, such as dave or dave@vote'}
              autocapitalize="none"
              spellcheck={false}
              value={row.name}
              onInput={(event) => splice(i, { ...row, name: event.currentTarget.value })}
            />
            <Weight
              of={title.toLowerCase()}
              value={row.weight}
              onChange={(weight) => splice(i, { ...row, weight })}
            />
            <button
              type="button"
              class="small"
              aria-label={`Remove ${title.toLowerCase()}`}
              onClick={() => splice(i)}
            >
              Remove
            </button>
          </li>
        );
      })}
    </>
  );
}

export function MembersEditor({ takesWaits, ...props }: EditorProps & { takesWaits?: boolean }): JSX.Element {
  const { present, edits, onChange } = props;
  const add = (isWait: boolean) => () =>
    onChange({ ...edits, added: [...edits.added, { isWait, name: '', weight: '1' }] });
  const weights = [
    ...new Map<string, unknown>([...weightsOf(present), ...edits.weights]).values(),
    ...edits.added.flatMap(({ name, weight }) => (name.trim() ? weight : [])),
  ];
  const total = weights.reduce((sum: number, each) => sum + (Number(each) || 0), 0);
  const before = String(present?.threshold ?? '');
  return (
    <>
      <ul class="editor">
        <CurrentMembers {...props} />
        <NewMembers {...props} />
      </ul>
      <div class="buttons">
        <button type="button" class="small" onClick={add(false)}>
          Add a signer
        </button>
        {takesWaits && (
          <button type="button" class="small" onClick={add(true)}>
            Add a wait
          </button>
        )}
      </div>
      <div class="fields">
        <Field
          label="Threshold"
          hint={`The total weight of approvals that is needed.${total > 0 ? ` The weights above add up to ${total}.` : ''}`}
          inputMode="numeric"
          required
          value={edits.threshold ?? before}
          onInput={({ currentTarget: { value } }) =>
            // A typed threshold is kept even if it equals the current one, which may change.
            // It is dropped only if it is the sole edit.
            onChange({
              ...edits,
              threshold:
                value === before && !editsText({ ...edits, threshold: undefined }) ? undefined : value,
            })
          }
        />
      </div>
    </>
  );
}

function Fields({ text: { level = '', edits }, set, after }: FormProps): JSX.Element {
  const { client } = useApp();
  const present = useLookup(level, () => client.authority(level, { after }), [after]);
  const show = (authority: Authority | null) => (
    <>
      {!authority && (
        <p class="quiet">
          This permission does not exist yet. It will be created, with active as its parent.
        </p>
      )}
      <MembersEditor
        takesWaits
        present={authority}
        edits={editsIn(edits)}
        onChange={(next) => set({ edits: editsText(next) })}
      />
    </>
  );
  return (
    <>
      <div class="fields">
        <Field
          label="Permission"
          hint={
            edits
              ? 'To choose a different permission, first undo your changes below.'
              : 'For example, vault@active.'
          }
          required
          readOnly={Boolean(edits)}
          value={level}
          onInput={(event) => set({ level: event.currentTarget.value })}
        />
      </div>
      {level.trim() && <Loaded from={present} text="Reading the permission's signers" show={show} />}
    </>
  );
}

export const MEMBERS: StepForm = {
  title: 'Signers',
  namePrefix: 'members',
  defaults: (treasury) => ({ level: treasury && `${treasury}@active` }),
  Fields,
  request: ({ text: { level = '', edits } }) => ({ kind: 'members', level, ...changesOf(editsIn(edits)) }),
};
