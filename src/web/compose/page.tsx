import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { PreparedProposal, ProposalId, SendReceipt } from '../../index.js';
import { formatDuration, formatTime, proposalNamedIn } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { Copyable, Field, Form, Problem, Section, Time, Waiting } from '../ui/basics.js';
import {
  Consequences,
  DryRunFact,
  Findings,
  FindingsFact,
  Hindrances,
  useAcknowledgement,
} from '../examination/examination.js';
import { proposalLink } from '../core/routes.js';
import { Composer } from './composer.js';
import type { Part } from './composer.js';

function Preview({
  prepared,
  onSent,
}: {
  prepared: PreparedProposal;
  onSent: (receipt: SendReceipt | undefined) => void;
}): JSX.Element {
  const { act } = useApp();
  const { action, transaction, hash, requested, notes, warnings } = prepared;
  const { proposal_name: name } = proposalNamedIn(action) as ProposalId;
  const [isClear, acknowledgement] = useAcknowledgement(prepared);
  const delay = Number(transaction.delay_sec);
  const propose = () =>
    act({
      title: `Propose ${name}`,
      done: `Proposed ${name}.`,
      prepare: () => [action],
      command: ['send', `${name}.json`],
      file: `${name}.json`,
    }).then(onSent);
  return (
    <>
      <Section title="3. Review it">
        <div class="verdict">
          <p class="asks">{`Asks to ${prepared.summary}`}</p>
          <dl>
            <FindingsFact {...prepared} />
            <DryRunFact {...prepared} />
            <dt>Will ask</dt>
            <dd>{requested.join(', ')}</dd>
            <dt>Expires</dt>
            <dd>
              <Time time={formatTime(transaction.expiration.toMilliseconds())} />
            </dd>
            {delay > 0 && (
              <>
                <dt>Delay</dt>
                <dd>{formatDuration(delay)}</dd>
              </>
            )}
            <dt>Hash</dt>
            <dd>
              <code>{hash}</code>
            </dd>
          </dl>
          {notes.map((note) => (
            <p class="quiet">{note}</p>
          ))}
        </div>
      </Section>
      <Findings {...prepared} />
      <Hindrances obstacles={[]} doubts={warnings} />
      <Consequences {...prepared} />
      <Section title="4. Propose it">
        {acknowledgement}
        <p class="quiet">Proposing is not approving. You pay for its RAM until it ends.</p>
        <button class="primary" disabled={!isClear} onClick={propose}>
          Propose
        </button>
      </Section>
    </>
  );
}

function Share({
  prepared: { action, hash },
  isSure,
}: {
  prepared: PreparedProposal;
  isSure: boolean;
}): JSX.Element {
  const link = proposalLink(proposalNamedIn(action) as ProposalId, hash);
  return (
    <Section title={isSure ? 'Share it' : 'Once it is sent, share it'}>
      <p>
        The link holds the hash, so signers are told if anything else stands under this name. On another copy
        of the page, they add its part from the # on.
      </p>
      <Copyable label="the link" text={location.href.replace(/#.*/, '') + link} />
      <p>
        <a href={link}>Open the proposal</a>
      </p>
    </Section>
  );
}

export function NewPage(): JSX.Element {
  const { client, identity, chooseWallet } = useApp();
  const [parts, setParts] = useState<Part[]>([]);
  const [shown, setShown] = useState<{ prepared: PreparedProposal; edition: number; level: string }>();
  const [sent, setSent] = useState<{ isSure: boolean }>();
  // Any edit outdates the review, also one that is made while it is being prepared.
  const [edition, setEdition] = useState(0);
  const { isBusy, error, run } = useTask();
  const edit = (next: Part[] = parts) => (setParts(next), setEdition((last) => last + 1), setSent(undefined));
  const prepared = shown?.edition === edition && shown.level === identity?.level ? shown.prepared : undefined;

  const review = (read: (name: string) => string) => {
    if (!identity) return chooseWallet();
    const given = (name: string) => read(name).trim() || undefined;
    const request = {
      proposer: identity.level,
      name: read('name'),
      actions: parts.map(({ file }) => file),
      description: given('description'),
      expires: given('expires'),
      delay: given('delay'),
      request: given('request')?.split(/[\s,]+/),
    };
    return run(async () =>
      setShown({ prepared: await client.prepareProposal(request), edition, level: identity.level }),
    );
  };

  if (prepared && sent?.isSure) {
    return (
      <>
        <h1>The proposal is on the chain</h1>
        <Share prepared={prepared} isSure />
      </>
    );
  }
  return (
    <>
      <h1>New proposal</h1>
      <Section title="1. What it does">
        <Composer
          onAdd={(added) => (setParts((earlier) => [...earlier, ...added]), setEdition((last) => last + 1))}
        />
        <ul class="cards" aria-live="polite">
          {parts.map((part, i) => (
            <li>
              <div class="member">
                <b>{part.title}</b>
                <button
                  class="small"
                  aria-label={`Remove ${part.title}`}
                  onClick={() => edit(parts.toSpliced(i, 1))}
                >
                  Remove
                </button>
              </div>
              {part.notes.map((note) => (
                <p class={note.includes('Warning:') ? 'warned' : 'quiet'}>{note}</p>
              ))}
            </li>
          ))}
        </ul>
      </Section>
      <Section title="2. Name it">
        <Form onSubmit={review} onInput={() => edit()}>
          <div class="fields">
            <Field name="name" label="Name" hint="Up to 12 of a to z, 1 to 5 and dots." required />
            <Field name="description" label="Description (optional)" />
            <Field name="expires" label="Expires (optional)" hint="A duration or a date. By default 7d." />
            <Field name="delay" label="Delay (optional)" hint="How long the approvals must stand, like 1d." />
            <Field name="request" label="Ask (optional)" hint="Levels. By default every member." />
          </div>
          <button class={prepared ? '' : 'primary'} disabled={isBusy || parts.length === 0}>
            {identity ? 'Review' : 'Connect a wallet'}
          </button>
          {parts.length === 0 && <span class="quiet"> Add something above first.</span>}
        </Form>
        {isBusy && <Waiting text="Trying the actions" />}
        {Boolean(error) && <Problem error={error} />}
      </Section>
      {prepared && (
        <Preview
          key={prepared.hash}
          prepared={prepared}
          onSent={(receipt) => setSent({ isSure: Boolean(receipt?.confirmed) })}
        />
      )}
      {prepared && sent && <Share prepared={prepared} isSure={false} />}
    </>
  );
}
