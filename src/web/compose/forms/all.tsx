// Lists the composer's forms. The forms that need only a few text fields are defined here.
import type { StepRequest } from '../../../index.js';
import { approvedHash, badInput, readBuildFiles } from '../../../internal.js';
import type { FormKind, Step, Upload, Values } from '../draft.js';
import { bytesOf } from '../uploads.js';
import { CALL } from './call.js';
import { TextFields, words } from './form.js';
import type { StepForm } from './form.js';
import { MEMBERS } from './members.js';
import { PAYMENT, PAYROLL } from './payments.js';

const LINK: StepForm = {
  title: 'Permission link',
  namePrefix: 'link',
  Fields: (props) => (
    <>
      <TextFields
        {...props}
        fields={[
          ['level', 'Permission', 'The permission to link the actions to (linkauth), such as vault@spend.'],
          [
            'targets',
            'Actions',
            'For example, eosio.token::transfer. Enter only a contract to link the whole contract.',
          ],
        ]}
      />
      <label class="choice">
        <input
          type="checkbox"
          checked={Boolean(props.text.remove)}
          onChange={(event) => props.set({ remove: event.currentTarget.checked ? 'yes' : '' })}
        />
        Remove these links instead (unlinkauth)
      </label>
    </>
  ),
  request: ({ text: { level = '', targets, remove } }) => ({
    kind: 'link',
    level,
    targets: words(targets),
    remove: Boolean(remove),
  }),
};

const CONTRACT: StepForm = {
  title: 'Deploy code',
  namePrefix: 'deploy',
  Fields: (props) => (
    <TextFields
      {...props}
      fields={[
        ['account', 'Account', 'The account to deploy to. Choose or drop the .wasm and .abi files below.'],
      ]}
    />
  ),
  async request({ text: { account = '' }, files }) {
    const [build, ...others] = await readBuildFiles(files.map((file) => ({ ...file, bytes: bytesOf(file) })));
    if (!build || others.length > 0) {
      throw badInput('invalid_file', 'A contract needs exactly one .wasm file and one .abi file.', [
        'Choose both files together.',
      ]);
    }
    return { kind: 'contract', account, build };
  },
};

const APPROVAL: StepForm = {
  title: 'Approve a proposal',
  namePrefix: 'approve',
  defaults: (level) => ({ level }),
  pinned: (actions) => ({ hash: actions.map(approvedHash).at(-1) ?? '' }),
  Fields: (props) => (
    <TextFields
      {...props}
      fields={[
        ['proposer', 'Proposer', 'The account that made the proposal which the treasury should approve.'],
        ['name', 'Proposal name'],
        ['level', 'Approve as', 'The permission whose approval is requested, such as board@active.'],
      ]}
    />
  ),
  request: ({ text: { proposer = '', name = '', level = '', hash } }) => ({
    kind: 'approval',
    proposer,
    proposal_name: name,
    level,
    hash: hash || undefined,
  }),
};

export const FORMS: Record<FormKind, StepForm> = {
  transfer: PAYMENT,
  payroll: PAYROLL,
  call: CALL,
  members: MEMBERS,
  link: LINK,
  contract: CONTRACT,
  approval: APPROVAL,
};

const takesFiles = (kind: Step['kind']): boolean => kind === 'payroll' || kind === 'contract';

/** Whether the user has entered anything besides the fields that are filled in for them. */
export function hasInput(kind: FormKind, { text, files }: Values): boolean {
  const filled = Object.keys(FORMS[kind].defaults?.('') ?? {});
  return files.length > 0 || Object.entries(text).some(([name, value]) => value && !filled.includes(name));
}

export async function requestOf(step: Step): Promise<StepRequest> {
  const { kind, files } = step;
  if (kind === 'file') return { kind, file: bytesOf(files[0] as Upload) };
  if (takesFiles(kind) && files.length === 0) {
    throw badInput('invalid_file', 'This form needs a file.', ['Choose or drop a file in the box below.']);
  }
  return FORMS[kind].request(step);
}
