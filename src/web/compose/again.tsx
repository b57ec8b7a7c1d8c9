import type { JSX } from 'preact';
import type { Json, ProposalId } from '../../index.js';
import { formatDuration, titleOf } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Problem } from '../ui/basics.js';
import { newStep, useDraft } from './draft.js';
import type { Step } from './draft.js';

interface Written {
  account: string;
  name: string;
  authorization: { actor: string; permission: string }[];
  data: Json;
}

/** As a call, any action can be edited, and gives the same bytes if it is not. */
function stepOf({ account, name, authorization, data }: Written): Step {
  const signers = authorization.map(({ actor, permission }) => `${actor}@${permission}`).join(' ');
  return newStep('call', {
    text: { contract: account, action: name, signers, data: JSON.stringify(data) },
    files: [],
  });
}

/** Adds a copy of the proposal's actions to the draft, and opens that. */
export function ProposeAgain({
  id,
  hash,
  look,
}: {
  id: ProposalId;
  hash?: string | null;
  look?: string;
}): JSX.Element {
  const { client } = useApp();
  const [, update] = useDraft();
  const { isBusy, error, run } = useTask();
  const { proposer, proposal_name } = id;
  async function copy(): Promise<void> {
    const { file, notes, original } = await client.draft({
      kind: 'again',
      proposer,
      proposal_name,
      hash: hash ?? undefined,
    });
    const added = (JSON.parse(file) as Written[]).map(stepOf);
    update(({ steps, details, ...draft }) => ({
      ...draft,
      steps: [...steps, ...added],
      details: {
        ...details,
        description: details.description || original?.description || '',
        delay: details.delay || (original?.delay_sec ? formatDuration(original.delay_sec) : ''),
      },
      notes: [
        ...draft.notes,
        `The actions of ${titleOf(id)} were copied into this draft.`,
        ...(steps.length > 0
          ? [
              'Warning: the draft already had steps, which come before the copy. Remove those that you do not want.',
            ]
          : []),
        ...notes,
      ],
    }));
    location.hash = '#/new';
  }
  return (
    <>
      <button class={look} disabled={isBusy} onClick={() => run(copy)}>
        Propose again
      </button>
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}
