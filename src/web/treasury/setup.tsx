// The guided setup. The current step is read from the chain, so any signer can continue the setup on any machine.
import { useEffect, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { AccountFinding, PreparedProposal, SetupStep } from '../../index.js';
import { NO_BYPASS } from '../../internal.js';
import { changesOf, editsIn, editsText, MembersEditor } from '../compose/forms/members.js';
import { Preview, proposedBy, Share } from '../compose/preview.js';
import { useApp, useLoad, useTask } from '../core/context.js';
import { accountHref } from '../core/routes.js';
import { chainKey, useStored } from '../core/storage.js';
import { FindingList } from '../examination/examination.js';
import { Queue } from '../lists/queue.js';
import { Loaded, Notice, Problem, Section, Tag, Waiting } from '../ui/basics.js';
import { DirectStep } from './direct-step.js';

const STEPS: Record<SetupStep, string> = {
  active: 'Give the active permission to the signers',
  trial: 'Pass a trial proposal',
  owner: 'Give the owner permission to the signers',
};

const POLL_MS = 4000;
const BLANK_ROWS = editsText({
  weights: [],
  added: Array(3).fill({ isWait: false, name: '', weight: '1' }),
  threshold: '2',
});

type Props = { account: string; onChange(): void };

function ActiveStep({ account, onChange }: Props): JSX.Element {
  const { setup, identity } = useApp();
  const [text, update] = useStored(chainKey(setup, `members of ${account}`), (stored) =>
    typeof stored === 'string' ? stored : BLANK_ROWS,
  );
  const edits = editsIn(text);
  const { add: members, threshold } = changesOf(edits);
  const signers = [`${account}@owner`, `${account}@active`];
  return (
    <DirectStep
      title={`Give ${account}@active to the signers`}
      request={{ kind: 'setup', step: 'active', account: identity?.level ?? account, members, threshold }}
      signers={signers}
      onSent={onChange}
    >
      <p>
        Enter the signers, their weights and the threshold. They will replace the current keys and accounts of
        the active permission. The owner permission does not change, so you can still use it to fix a mistake.
      </p>
      <MembersEditor present={null} edits={edits} onChange={(next) => update(() => editsText(next))} />
    </DirectStep>
  );
}

function TrialStep({ account, onChange }: Props): JSX.Element {
  const { client, identity, chooseWallet } = useApp();
  const { isBusy, error, run } = useTask();
  const [shown, setShown] = useState<{ prepared: PreparedProposal; level: string; isOnChain?: boolean }>();
  const queue = useLoad((progress) => client.queue(account, progress), [shown?.isOnChain]);
  const trial = shown?.isOnChain || shown?.level === identity?.level ? shown : undefined;
  async function prepare(
    proposer: string,
    details: { name: string; expires?: string },
  ): Promise<PreparedProposal> {
    const { actions } = await client.draft({ kind: 'setup', step: 'trial', account });
    return client.prepareProposal({ proposer, actions, ...details });
  }
  async function review(level: string): Promise<void> {
    const name = (await client.freeName(level, 'trial')) ?? '';
    setShown({ prepared: await prepare(level, { name }), level });
  }
  return (
    <>
      <p>
        Prove that the signers can pass a proposal before you give up the owner key. One signer proposes the
        trial, enough signers approve it, and one signer executes it. The trial only creates a permission
        named trialpassed, which has no power and which the last step deletes. This page moves to the next
        step when the trial has been executed.
      </p>
      <Loaded
        from={queue}
        text="Looking for proposals"
        show={(entries) => <Queue account={account} entries={entries} />}
      />
      {!trial && (
        <p>
          <button
            class="primary"
            disabled={isBusy}
            onClick={identity ? () => run(() => review(identity.level)) : chooseWallet}
          >
            {identity ? 'Review the trial proposal' : 'Connect as a signer'}
          </button>
        </p>
      )}
      {isBusy && <Waiting text="Simulating the actions" />}
      {Boolean(error) && <Problem error={error} />}
      {trial && !trial.isOnChain && (
        <Preview
          prepared={trial.prepared}
          prepareAgain={(same) => prepare(trial.level, same)}
          onChanged={(prepared) => setShown({ ...trial, prepared })}
          onSent={(isOnChain) => setShown({ ...trial, isOnChain })}
        />
      )}
      {trial?.isOnChain !== undefined && (
        <Share proposed={proposedBy(trial.prepared)} isOnChain={trial.isOnChain} />
      )}
      <details>
        <summary>If the trial cannot pass, choose the signers again</summary>
        <ActiveStep account={account} onChange={onChange} />
      </details>
    </>
  );
}

function OwnerStep({ account, onChange }: Props): JSX.Element {
  const { client } = useApp();
  const findings = useLoad(async () =>
    (await client.checkUp(account)).filter(({ code }) => code !== 'owner_bypass'),
  );
  return (
    <DirectStep
      title={`Give ${account}@owner to the signers`}
      request={{ kind: 'setup', step: 'owner', account }}
      signers={[`${account}@owner`]}
      onSent={onChange}
    >
      <p>
        The trial has passed. The owner key can still do everything without the signers, so give them the
        owner permission too. After this step, only the signers can undo the change.
      </p>
      <Loaded
        from={findings}
        text="Checking who controls the account"
        show={(value) => <FindingList findings={value} />}
      />
      <p class="quiet">
        {`This page never lets a multisig pay a fee to a resource provider or a wallet. If ${account} is short of CPU or NET for this step, any account can buy a powerup for it first.`}
      </p>
    </DirectStep>
  );
}

function Finished({ account }: { account: string }): JSX.Element {
  const { client } = useApp();
  const findings = useLoad(() => client.checkUp(account));
  const show = (found: AccountFinding[]) =>
    found.length === 0 ? (
      <Notice tone="good" title={`The setup is finished. ${NO_BYPASS}`} />
    ) : (
      <>
        <Notice
          tone="warning"
          title={`The setup is finished, but the check-up of who controls ${account} has these findings:`}
        />
        <FindingList findings={found} />
      </>
    );
  return <Loaded from={findings} text="Checking who controls the account" show={show} />;
}

export function SetupPage({ account }: { account: string }): JSX.Element {
  const { client } = useApp();
  const first = useLoad(() => client.setupStep(account));
  const [later, setLater] = useState<SetupStep | null>();
  const due = later === undefined ? first.value : later;
  // If a poll fails, the same step stays on screen.
  // That is safe, because each step checks that it is next before signing.
  const refresh = () => void client.setupStep(account).then(setLater, () => {});
  useEffect(() => {
    const timer = due ? setInterval(refresh, POLL_MS) : undefined;
    return () => clearInterval(timer);
  }, [due]);

  const order = Object.keys(STEPS) as SetupStep[];
  const place = due ? order.indexOf(due) : order.length;
  const View = due && { active: ActiveStep, trial: TrialStep, owner: OwnerStep }[due];
  const show = () => (
    <>
      <ol class="progress">
        {due &&
          order.map((step, i) => (
            <li aria-current={i === place ? 'step' : undefined}>
              {`${i + 1}. ${STEPS[step]} `}
              {i < place && <Tag tone="good">done</Tag>}
            </li>
          ))}
      </ol>
      {View && due ? (
        <Section title={`Step ${place + 1}: ${STEPS[due]}`}>
          <View account={account} onChange={refresh} />
        </Section>
      ) : (
        <Finished account={account} />
      )}
      <p>
        <a href={accountHref(account)}>{`Go to ${account}`}</a>
      </p>
    </>
  );
  return (
    <>
      <h1>{`Make ${account} a multisig`}</h1>
      <Loaded from={first} text="Reading the account's permissions" show={show} />
    </>
  );
}
