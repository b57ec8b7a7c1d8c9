// The composer's forms. Those that need only a few text fields are written out here.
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
  title: 'Link',
  stem: 'link',
  Fields: (props) => (
    <>
      <TextFields
        {...props}
        fields={[
          ['level', 'Permission', 'The one that may sign, like vault@spend.'],
          ['targets', 'Actions', 'Like eosio.token::transfer, or a whole contract.'],
        ]}
      />
      <label class="choice">
        <input
          type="checkbox"
          checked={Boolean(props.text.remove)}
          onChange={(event) => props.set({ remove: event.currentTarget.checked ? 'yes' : '' })}
        />
        Remove these links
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
  stem: 'deploy',
  Fields: (props) => (
    <TextFields
      {...props}
      fields={[['account', 'Account', 'Choose or drop its .wasm and its .abi together.']]}
    />
  ),
  async request({ text: { account = '' }, files }) {
    const [build, ...others] = await readBuildFiles(files.map((file) => ({ ...file, bytes: bytesOf(file) })));
    if (!build || others.length > 0) {
      throw badInput('invalid_file', 'A contract is one .wasm and one .abi.', ['Choose both together.']);
    }
    return { kind: 'contract', account, build };
  },
};

const APPROVAL: StepForm = {
  title: 'Approval',
  stem: 'approve',
  defaults: (level) => ({ level }),
  pinned: (actions) => ({ hash: actions.map(approvedHash).at(-1) ?? '' }),
  Fields: (props) => (
    <TextFields
      {...props}
      fields={[
        ['proposer', 'Proposer', 'Of the proposal that the treasury is to approve.'],
        ['name', 'Proposal name'],
        ['level', 'Approve as', 'The permission whose approval is requested, like board@active.'],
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

export const takesFiles = (kind: Step['kind']): boolean => kind === 'payroll' || kind === 'contract';

/** Whether the user has entered anything besides the fields that are filled in for them. */
export function hasInput(kind: FormKind, { text, files }: Values): boolean {
  const filled = Object.keys(FORMS[kind].defaults?.('') ?? {});
  return files.length > 0 || Object.entries(text).some(([name, value]) => value && !filled.includes(name));
}

export async function requestOf(step: Step): Promise<StepRequest> {
  const { kind, files } = step;
  if (kind === 'file') return { kind, file: bytesOf(files[0] as Upload) };
  if (takesFiles(kind) && files.length === 0) {
    throw badInput('invalid_file', 'There is no file yet.', ['Choose one below, or drop it there.']);
  }
  return FORMS[kind].request(step);
}
