import type { Action } from '@wharfkit/antelope';
import type { JSX } from 'preact';
import type { Draft, Json, MsigClient, ProposalId } from '../../index.js';
import { formatDuration, titleOf } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Problem, Waiting } from '../ui/basics.js';
import { newStep, useDraft } from './draft.js';
import type { Step, Texts } from './draft.js';
import { actionsIn } from './drafted.js';
import { requestOf } from './forms/all.js';

interface Written {
  account: string;
  name: string;
  authorization: { actor: string; permission: string }[];
  data: Json;
}

/** A transfer gets the form for payments if that gives the same bytes. Any other action is a call, which always does. */
async function stepsOf(client: MsigClient, { file, actions }: Draft): Promise<Step[]> {
  const written = (JSON.parse(file) as Written[]).map(({ account, name, authorization, data }) => {
    const signers = authorization.map(({ actor, permission }) => `${actor}@${permission}`).join(' ');
    const call = newStep('call', {
      text: { contract: account, action: name, signers, data: JSON.stringify(data) },
      files: [],
    });
    const { to, quantity, memo } = data as Texts;
    const isTransfer = name === 'transfer' && [to, quantity, memo].every((each) => typeof each === 'string');
    const text = { from: signers, to, quantity, memo, token: account };
    return { call, payment: isTransfer ? newStep('transfer', { text, files: [] }) : undefined };
  });
  const tried = await client.draftSteps(
    await Promise.all(written.flatMap(({ payment }) => (payment ? requestOf(payment) : []))),
  );
  return written.map(({ call, payment }, i) => {
    const [same] = payment ? actionsIn(tried.splice(0, 1)) : [];
    return payment && same?.equals(actions[i] as Action) ? payment : call;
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
    const startedAt = location.hash;
    const copied = await client.draft({ kind: 'again', proposer, proposal_name, hash: hash ?? undefined });
    const [{ notes, original }, added] = [copied, await stepsOf(client, copied)];
    // The history can take long to search. If the user has gone elsewhere, they no longer expect the copy.
    if (location.hash !== startedAt) return;
    const delay = original?.delay_sec ? formatDuration(original.delay_sec) : '';
    update(({ steps, details, ...draft }) => ({
      ...draft,
      steps: [...steps, ...added],
      details: {
        ...details,
        description: details.description || original?.description || '',
        delay: details.delay || delay,
      },
      notes: [
        ...draft.notes,
        `The actions of ${titleOf(id)} were copied into this draft.`,
        ...(steps.length > 0
          ? [
              'Warning: the draft already had steps, which come before the copy. Remove those that you do not want.',
            ]
          : []),
        ...(delay && details.delay && details.delay !== delay
          ? [`Warning: the original had a delay of ${delay}, and this draft has another.`]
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
      {isBusy && <Waiting text="Copying the proposal" />}
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}
