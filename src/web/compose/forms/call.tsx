import { useId, useMemo, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Json } from '../../../index.js';
import { Schema } from '../../../internal.js';
import { useApp, useLookup } from '../../core/context.js';
import { Field, Loaded, Problem } from '../../ui/basics.js';
import { AbiField, blankOf } from './abi-fields.js';
import { TextFields, words } from './form.js';
import type { FormProps, StepForm } from './form.js';

const LOCKED_HINT = "To choose a different contract or action, first empty the action's fields below.";

/**
 * The data is stored as JSON. Until the user types something it is stored under `blank`, so that the form
 * counts as empty.
 */
const dataIn = ({ data, blank }: FormProps['text']): Json => JSON.parse(data || blank || '{}');

function ActionFields({ schema, text, set, refusal }: FormProps & { schema: Schema | null }): JSX.Element {
  const [id, [showsAll, setShowsAll], [error, setError]] = [useId(), useState(false), useState<unknown>()];
  const { action = '', data } = text;
  const value = dataIn(text);
  if (!schema || typeof value === 'string') {
    return (
      <>
        <p class="quiet">No ABI describes this action's data, so you must enter the data as hex.</p>
        <div class="fields">
          <Field
            label="Action"
            required
            value={action}
            onInput={(event) => set({ action: event.currentTarget.value })}
          />
          <Field
            label="Data, as hex"
            value={typeof value === 'string' ? value : ''}
            onInput={(event) => set({ data: JSON.stringify(event.currentTarget.value) })}
          />
        </div>
      </>
    );
  }
  const type = schema.actionType(action);
  function choose(name: string): void {
    try {
      const blank = JSON.stringify(name ? blankOf(schema as Schema, schema?.actionType(name) ?? '') : {});
      set({ action: name, blank });
      setShowsAll(false);
      setError(undefined);
    } catch (thrown) {
      setError(thrown);
    }
  }
  const edit = (next: Json | undefined) =>
    set({ data: JSON.stringify(next) === text.blank ? '' : JSON.stringify(next) });
  return (
    <>
      <div class="fields">
        <div class="field">
          <label for={id}>Action</label>
          <select
            id={id}
            required
            disabled={Boolean(data)}
            value={action}
            onChange={(event) => choose(event.currentTarget.value)}
          >
            <option value="">Choose an action</option>
            {schema.abi.actions
              .map(({ name }) => String(name))
              .sort()
              .map((name) => (
                <option>{name}</option>
              ))}
          </select>
        </div>
      </div>
      {Boolean(error) && <Problem error={error} />}
      {type !== undefined && (
        <div key={action} onInvalidCapture={() => setShowsAll(true)}>
          <AbiField
            schema={schema}
            type={type}
            label=""
            value={value}
            showsAll={showsAll}
            refusal={refusal}
            onChange={edit}
          />
        </div>
      )}
    </>
  );
}

function Fields(props: FormProps): JSX.Element {
  const { client } = useApp();
  const { text, set, after } = props;
  const { contract = '', data } = text;
  const abi = useLookup(contract, () => client.abi(contract, { after }), [after]);
  const schema = useMemo(() => (abi.value ? new Schema(abi.value) : null), [abi.value]);
  return (
    <>
      <div class="fields">
        <Field
          label="Contract"
          hint={data ? LOCKED_HINT : "The contract's account, such as eosio.token."}
          required
          readOnly={Boolean(data)}
          value={contract}
          onInput={(event) => set({ contract: event.currentTarget.value, action: '', blank: '' })}
        />
        <TextFields
          {...props}
          fields={[
            [
              'signers',
              'Authorized by',
              "The treasury's account or permission, such as vault or vault@active.",
            ],
          ]}
        />
      </div>
      {contract.trim() && (
        <Loaded
          from={abi}
          text="Reading the contract's ABI"
          show={() => <ActionFields {...props} schema={schema} />}
        />
      )}
    </>
  );
}

export const CALL: StepForm = {
  title: 'Call a contract',
  namePrefix: 'call',
  defaults: (signers) => ({ signers }),
  Fields,
  request: ({ text }) => ({
    kind: 'call',
    contract: text.contract ?? '',
    action: text.action ?? '',
    signers: words(text.signers),
    data: text.data || text.blank ? dataIn(text) : '',
  }),
};
