// Gathers a new proposal's actions, from forms and from files.
import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { DraftRequest } from '../../index.js';
import { badInput, excerpt, isBuildFile, listed, MAX_FILE_SIZE } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Form, Problem, Waiting } from '../ui/basics.js';
import { DraftFields, FORMS } from './draft-forms.js';
import type { Upload } from './draft-forms.js';

export interface Part {
  title: string;
  file: Uint8Array | string;
  notes: string[];
}

type Kind = DraftRequest['kind'];

const MAX_FILES = 50;

async function readUploads(files: readonly File[]): Promise<Upload[]> {
  if (files.length > MAX_FILES) {
    throw badInput('too_large', `At most ${MAX_FILES} files are read.`, ['Drop fewer.']);
  }
  const large = files.find(({ size }) => size > MAX_FILE_SIZE);
  if (large) {
    throw badInput('too_large', `${excerpt(large.name)} is larger than 8 MiB, the most that is read.`, [
      'Split it.',
    ]);
  }
  return Promise.all(
    files.map(async (file) => ({ path: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
}

function kindOf({ path }: Upload): Kind | undefined {
  return isBuildFile(path) ? 'contract' : /\.(csv|tsv|xlsx?|ods)$/i.test(path) ? 'payroll' : undefined;
}

export function Composer({ onAdd }: { onAdd: (parts: Part[]) => void }): JSX.Element {
  const { client } = useApp();
  const [kind, setKind] = useState<Kind>('transfer');
  const [uploads, setUploads] = useState<Upload[]>([]);
  const [isOver, setOver] = useState(false);
  const { isBusy, error, run } = useTask();
  const form = FORMS[kind];

  const take = (files: FileList | null | undefined) => {
    const chosen = Array.from(files ?? []);
    return run(async () => {
      const read = await readUploads(chosen);
      const kinds = new Set(
        read.map(
          (each) => kindOf(each) ?? (kind === 'payroll' && /\.txt$/i.test(each.path) ? kind : undefined),
        ),
      );
      const [meant] = kinds;
      if (kinds.size > 1 || (meant === 'payroll' && read.length > 1)) {
        throw badInput('invalid_file', 'These files do not go together.', [
          'Drop one payroll, one contract, or files of actions.',
        ]);
      }
      if (!meant) return onAdd(read.map(({ path, bytes }) => ({ title: path, file: bytes, notes: [] })));
      setKind(meant);
      setUploads(read);
    });
  };
  const add = (read: (name: string) => string) =>
    run(async () => {
      if (form.takesFiles && uploads.length === 0) {
        throw badInput('invalid_file', 'There is no file yet.', ['Choose one above, or drop it there.']);
      }
      const { file, notes } = await client.draft(await form.request(read, uploads));
      onAdd([{ title: form.title, file, notes }]);
      setUploads([]);
    });

  return (
    <div
      class={isOver ? 'composer over' : 'composer'}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => (event.preventDefault(), setOver(false), take(event.dataTransfer?.files))}
    >
      <label class="drop">
        <span>
          {uploads.length > 0
            ? `Ready: ${listed(uploads.map(({ path }) => path))}. Fill in the form below.`
            : "Drop a spreadsheet, a contract's .wasm and .abi, or a file of actions here"}
        </span>
        <input
          type="file"
          multiple
          onChange={({ currentTarget: input }) => (take(input.files), (input.value = ''))}
        />
      </label>
      <fieldset class="kinds">
        <legend>Or fill in a form</legend>
        {Object.entries(FORMS).map(([name, { title }]) => (
          <label>
            <input
              type="radio"
              name="kind"
              checked={name === kind}
              onChange={() => (setKind(name as Kind), setUploads([]))}
            />{' '}
            {title}
          </label>
        ))}
      </fieldset>
      <Form onSubmit={add}>
        <DraftFields kind={kind} />
        <button disabled={isBusy}>Add to the proposal</button>
      </Form>
      {isBusy && <Waiting text="Checking it against the chain" />}
      {Boolean(error) && <Problem error={error} />}
    </div>
  );
}
