// Fields for a value of any type in an ABI. The value is the JSON that the library encodes, with every number as text.
import { ABIEncoder } from '@wharfkit/antelope';
import { useId, useRef, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Json } from '../../../index.js';
import { badInput, capitalized } from '../../../internal.js';
import type { Schema, Shape } from '../../../internal.js';
import { Problem } from '../../ui/basics.js';
import { faultIn } from './form.js';

type Value = Json | undefined;

interface Props {
  schema: Schema;
  type: string;
  label: string;
  value: Value;
  /** True once the form has been submitted. Fields that were never touched then show their errors too. */
  showsAll: boolean;
  /** The library's error message, which may be about one of the action's top-level fields. */
  refusal?: string;
  onChange(value: Value): void;
}

type PropsOf<Kind extends Shape['kind']> = Props & { shape: Shape & { kind: Kind } };

// A stranger's ABI could describe an endless form.
const MAX_FIELDS = 2000;
const MAX_DEPTH = 20;

const EXAMPLES: Record<string, string> = {
  asset: '10.0000 SYS, with all of its decimals',
  symbol: '4,SYS',
  symbol_code: 'SYS',
  bytes: '00ff, in hex',
  time_point: '2027-04-03T14:00, in UTC',
  time_point_sec: '2027-04-03T14:00, in UTC',
  block_timestamp_type: '2027-04-03T14:00, in UTC',
};

export function blankOf(schema: Schema, root: string): Value {
  let left = MAX_FIELDS;
  function blank(type: string, depth: number): Value {
    if (--left < 0 || depth > MAX_DEPTH) {
      throw badInput('too_large', 'This action has too many fields for a form.', [
        'Write the action in a JSON file, and drop that file on this page instead.',
      ]);
    }
    const shape = schema.shapeOf(type);
    const inner = (of: string) => blank(of, depth + 1);
    switch (shape.kind) {
      case 'builtin':
        return '';
      case 'optional':
        return null;
      case 'extension':
        return undefined;
      case 'list':
        return Array.from({ length: Math.min(shape.size ?? 0, MAX_FIELDS) }, () => inner(shape.of) ?? null);
      case 'variant':
        return [shape.types[0] ?? '', inner(shape.types[0] ?? '') ?? null];
      case 'struct':
        return Object.fromEntries(shape.fields.map(({ name, type: of }) => [name, inner(of)])) as Json;
    }
  }
  return blank(root, 0);
}

function faultOf({ shape, value }: PropsOf<'builtin'>): string | undefined {
  try {
    return void shape.builtin.write(new ABIEncoder(), value);
  } catch (error) {
    return value === '' ? 'Fill this in.' : capitalized((error as Error).message);
  }
}

function Leaf(props: PropsOf<'builtin'>): JSX.Element {
  const { schema, type, shape, label, value, showsAll, refusal, onChange } = props;
  const [id, [isTouched, setTouched]] = [useId(), useState(false)];
  const fault = faultOf(props);
  const shown = (showsAll || isTouched ? fault : undefined) ?? faultIn(refusal, label);
  const isOf = (name: string) => (schema.shapeOf(name) as typeof shape).builtin === shape.builtin;
  const example = Object.entries(EXAMPLES).find(([name]) => isOf(name))?.[1];
  const common = {
    id,
    value: String(value),
    'aria-invalid': shown !== undefined,
    'aria-describedby': `${id}-hint`,
    // This makes the browser refuse to submit the form, and move the focus to this field.
    ref: (input: { setCustomValidity(text: string): void } | null) => input?.setCustomValidity(fault ?? ''),
    // Showing an error moves the elements below it, so wait until the click that left the field has finished.
    onBlur: () => void setTimeout(() => setTouched(true), 300),
  };
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {isOf('bool') ? (
        <select
          {...common}
          onChange={({ currentTarget: { value: text } }) => onChange(text && text === 'true')}
        >
          <option value="">Choose</option>
          <option>true</option>
          <option>false</option>
        </select>
      ) : /[\r\n]/.test(common.value) ? (
        <textarea {...common} onInput={onInput} />
      ) : (
        <input {...common} autocomplete="off" autocapitalize="none" spellcheck={false} onInput={onInput} />
      )}
      <small id={`${id}-hint`} class={shown && 'fault'}>
        {shown ?? (example ? `${type}, such as ${example}` : type)}
      </small>
    </div>
  );
}

/** A field that can be left out. */
function Optional({ shape, ...props }: PropsOf<'optional' | 'extension'>): JSX.Element {
  const { schema, label, value, onChange } = props;
  const absent = shape.kind === 'optional' ? null : undefined;
  // What was typed comes back if the box is ticked again.
  const typed = useRef<Value>(undefined);
  if (value !== absent) typed.current = value;
  return (
    <div class="nested">
      <label class="choice">
        <input
          type="checkbox"
          checked={value !== absent}
          onChange={() => onChange(value === absent ? (typed.current ?? blankOf(schema, shape.of)) : absent)}
        />
        {`Include ${label}`}
      </label>
      {value !== absent && <AbiField {...props} type={shape.of} />}
    </div>
  );
}

function List({ shape, ...props }: PropsOf<'list'>): JSX.Element {
  const { schema, label, onChange } = props;
  const items = props.value as Json[];
  const isFixed = shape.size !== undefined;
  return (
    <fieldset class="nested">
      <legend>{`${label} (a list of ${shape.of})`}</legend>
      {items.map((item, i) => (
        <div class="item">
          <AbiField
            {...props}
            type={shape.of}
            label={`${label} ${i + 1}`}
            value={item}
            onChange={(next) => onChange(items.with(i, next ?? null))}
          />
          {!isFixed && (
            <button type="button" class="small" onClick={() => onChange(items.toSpliced(i, 1))}>
              {`Remove ${label} ${i + 1}`}
            </button>
          )}
        </div>
      ))}
      {!isFixed && (
        <button
          type="button"
          class="small"
          onClick={() => onChange([...items, blankOf(schema, shape.of) ?? null])}
        >
          {`Add to ${label}`}
        </button>
      )}
    </fieldset>
  );
}

function Variant({ shape, ...props }: PropsOf<'variant'>): JSX.Element {
  const { schema, label, onChange } = props;
  const [id, [type, inner]] = [useId(), props.value as [string, Json]];
  // What was typed for a type comes back if that type is chosen again.
  const typed = useRef(new Map<string, Json>()).current.set(type, inner);
  return (
    <div class="nested">
      <div class="field">
        <label for={id}>{`Type of ${label}`}</label>
        <select
          id={id}
          value={type}
          onChange={({ currentTarget: { value } }) =>
            onChange([value, typed.get(value) ?? blankOf(schema, value) ?? null])
          }
        >
          {shape.types.map((each) => (
            <option value={each}>{each}</option>
          ))}
        </select>
      </div>
      <AbiField
        {...props}
        key={type}
        type={type}
        value={inner}
        onChange={(next) => onChange([type, next ?? null])}
      />
    </div>
  );
}

function Struct({ shape, ...props }: PropsOf<'struct'>): JSX.Element {
  const values = new Map(Object.entries(props.value as Record<string, Json>));
  const fields = (
    <div class="fields">
      {shape.fields.map(({ name, type }) => (
        <AbiField
          {...props}
          type={type}
          label={name}
          value={values.get(name)}
          onChange={(next) => props.onChange({ ...Object.fromEntries(values), [name]: next as Json })}
        />
      ))}
      {shape.fields.length === 0 && <p class="quiet">There are no fields to fill in.</p>}
    </div>
  );
  return props.label ? (
    <fieldset class="nested">
      <legend>{props.label}</legend>
      {fields}
    </fieldset>
  ) : (
    fields
  );
}

/** A stored value may have been entered for an earlier version of the ABI. */
function fits({ kind }: Shape, value: Value): boolean {
  if (kind === 'optional' || kind === 'extension') return true;
  if (value === null || value === undefined) return false;
  return kind === 'builtin'
    ? typeof value !== 'object'
    : typeof value === 'object' && Array.isArray(value) === (kind !== 'struct');
}

export function AbiField(props: Props): JSX.Element {
  const { schema, type } = props;
  let shape: Shape;
  try {
    shape = schema.shapeOf(type);
    // A click handler has nowhere to show an error, so the fields that a click could add are checked here.
    for (const part of 'of' in shape ? [shape.of] : shape.kind === 'variant' ? shape.types : []) {
      blankOf(schema, part);
    }
  } catch (error) {
    return <Problem error={error} />;
  }
  if (!fits(shape, props.value)) {
    return (
      <p class="fault">{`The value of ${props.label || 'the data'} does not match the contract's current ABI. Clear the form, and fill it in again.`}</p>
    );
  }
  const View = {
    builtin: Leaf,
    optional: Optional,
    extension: Optional,
    list: List,
    variant: Variant,
    struct: Struct,
  }[shape.kind] as (props: Props & { shape: Shape }) => JSX.Element;
  return <View {...props} shape={shape} />;
}
