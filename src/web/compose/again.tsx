import type { Action } from '@wharfkit/antelope';
import type { JSX } from 'preact';
import type { Draft, Json, MsigClient, ProposalId } from '../../index.js';
import { changeOf, formatDuration, titleOf } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Problem, Waiting } from '../ui/basics.js';
import { newStep, useDraft, withMessages } from './draft.js';
import type { Step, Texts } from './draft.js';
import { actionsIn } from './drafted.js';
import { requestOf } from './forms/all.js';
import { editsBetween, editsText } from './forms/members.js';

interface FileAction {
  account: string;
  name: string;
  authorization: { actor: string; permission: string }[];
  data: Json;
}

const stepWith = (kind: Step['kind'], text: Texts): Step => newStep(kind, { text, files: [] });

const signersOf = ({ authorization }: FileAction): string =>
  authorization.map(({ actor, permission }) => `${actor}@${permission}`).join(' ');

function asCall(fileAction: FileAction): Step {
  const { account: contract, name: action, data } = fileAction;
  return stepWith('call', { contract, action, signers: signersOf(fileAction), data: JSON.stringify(data) });
}

function asPayment(fileAction: FileAction): Step | undefined {
  const { to, quantity, memo } = fileAction.data as Texts;
  if (fileAction.name !== 'transfer' || [to, quantity, memo].some((each) => typeof each !== 'string')) {
    return undefined;
  }
  return stepWith('transfer', { from: signersOf(fileAction), to, quantity, memo, token: fileAction.account });
}

async function asMembers(client: MsigClient, action: Action, after: Action[]): Promise<Step | undefined> {
  const change = changeOf(action);
  if (change?.kind !== 'permission' || !change.authority) return undefined;
  const edits = editsBetween(await client.authority(change.level, { after }), change.authority);
  return stepWith('members', { level: change.level, edits: editsText(edits) });
}

/** Uses the payment or signers form for an action if that form produces the same bytes. Other actions become calls. */
async function stepsOf(client: MsigClient, { file, actions }: Draft): Promise<Step[]> {
  const fileActions = JSON.parse(file) as FileAction[];
  const calls = fileActions.map(asCall);
  const steps: Step[] = [];
  for (const [i, action] of actions.entries()) {
    const step =
      asPayment(fileActions[i] as FileAction) ?? (await asMembers(client, action, actions.slice(0, i)));
    steps.push(step ?? (calls[i] as Step));
  }
  const tried = await client.draftSteps(await Promise.all(steps.map(requestOf)));
  return steps.map((step, i) => {
    const [drafted] = actionsIn(tried.slice(i, i + 1));
    return drafted?.equals(actions[i] as Action) ? step : (calls[i] as Step);
  });
}

/** Adds a copy of the proposal's actions to the draft, and opens the draft. */
export function ProposeAgain({
  id,
  hash,
  buttonClass,
}: {
  id: ProposalId;
  hash?: string | null;
  buttonClass?: string;
}): JSX.Element {
  const { client } = useApp();
  const [, update] = useDraft();
  const { isBusy, error, run } = useTask();
  const { proposer, proposal_name } = id;
  async function copy(): Promise<void> {
    const startedAt = location.hash;
    const copied = await client.draft({ kind: 'again', proposer, proposal_name, hash: hash ?? undefined });
    const [{ originalMessages = [], original }, added] = [copied, await stepsOf(client, copied)];
    // Searching the history can be slow. If the user has moved to a different page, they no longer expect the copy.
    if (location.hash !== startedAt) return;
    const delay = original?.delay_sec ? formatDuration(original.delay_sec) : '';
    update((draft) => {
      const { steps, details } = draft;
      const warnings = [
        steps.length > 0 &&
          'The draft already had steps, and they come before the copied steps. Remove any steps that you do not want.',
        delay &&
          details.delay &&
          details.delay !== delay &&
          `The original proposal had a delay of ${delay}, but this draft has a different delay. Check the field "Delay".`,
        added.some(({ kind }) => kind === 'members') &&
          'The signers may have changed since the original was proposed. Check which signers each step adds and removes.',
      ];
      const description = details.description || original?.description || '';
      return withMessages(
        {
          ...draft,
          steps: [...steps, ...added],
          details: { ...details, description, delay: details.delay || delay },
        },
        [
          { severity: 'note', text: `The actions of ${titleOf(id)} were copied into this draft.` },
          ...warnings.flatMap((text) => (text ? { severity: 'warning' as const, text } : [])),
          ...originalMessages,
        ],
      );
    });
    location.hash = '#/new';
  }
  return (
    <>
      <button class={buttonClass} disabled={isBusy} onClick={() => run(copy)}>
        Propose again
      </button>
      {isBusy && <Waiting text="Copying the proposal" />}
      {Boolean(error) && <Problem error={error} />}
    </>
  );
}
