import type { JSX } from 'preact';
import type { NamedProposal, ReviewedAction } from '../../index.js';
import { count, NOT_SEEN_TO_RUN, remainingDataLines } from '../../internal.js';
import { Account, Tag } from '../ui/basics.js';
import { Diff, PermissionDiff } from './diffs.js';

function Details({
  action: { code, abi, deployment, permission, created, parameters, feature },
}: {
  action: ReviewedAction;
}): JSX.Element {
  return (
    <>
      {code && deployment && (
        <dl>
          <dt>Code</dt>
          <dd>{`${count(code.size, 'byte')} for ${deployment.account}`}</dd>
          <dt>New SHA-256</dt>
          <dd>
            <code>{code.sha256}</code>
          </dd>
          <dt>Current SHA-256</dt>
          <dd>
            {deployment.code_hash ? (
              <code>{deployment.code_hash}</code>
            ) : deployment.unread ? (
              'not read, because the review reached its limit'
            ) : (
              'the account has no code'
            )}
          </dd>
        </dl>
      )}
      {abi && !abi.changes?.length && (
        <p>{`The new ABI for ${deployment?.account} ${abi.changes ? 'has the same actions, tables and fields as the current ABI' : 'cannot be decoded'}.`}</p>
      )}
      {Boolean(abi?.changes?.length) && (
        <Diff
          caption={`Changes to the ABI of ${deployment?.account}`}
          rows={(abi?.changes ?? []).map((change) => ({ ...change, name: `${change.kind} ${change.name}` }))}
        />
      )}
      {permission && <PermissionDiff {...permission} />}
      {created &&
        (['owner', 'active'] as const).map((name) => (
          <PermissionDiff level={`${created.account}@${name}`} before={null} after={created[name]} />
        ))}
      {parameters && (
        <Diff
          caption="Changes to the chain's parameters"
          rows={parameters.map((each) => ({ ...each, before: each.before ?? 'unknown' }))}
        />
      )}
      {feature && <p>{`Protocol feature: ${feature}`}</p>}
    </>
  );
}

function NamedProposalView({
  target,
  place,
  isRun,
}: {
  target: NamedProposal;
  place: string;
  isRun: boolean;
}): JSX.Element {
  const { proposer, proposal_name, hash, bound_to: boundTo, unshown, actions = [] } = target;
  return (
    <>
      <p>
        {`The proposal ${proposal_name} by ${proposer} ${unshown ? `cannot be shown: ${unshown}.` : 'now contains the actions below.'} `}
        {boundTo !== null && boundTo === hash ? (
          <Tag tone="good">the hash matches</Tag>
        ) : (
          <Tag tone="bad">{boundTo === null ? 'the hash is not checked' : 'the hash does not match'}</Tag>
        )}
      </p>
      {!isRun && <ActionList actions={actions} outer={place} />}
    </>
  );
}

function ActionItem({ action, place }: { action: ReviewedAction; place: string }): JSX.Element {
  const { account, name, authorization, transfer, target, actions, inline, sender } = action;
  const call = `${sender ? `${sender} sends ` : ''}${account}::${name}, authorized by ${authorization.join(', ') || 'nobody'}`;
  return (
    <li>
      <span class="place">{sender ? '↳' : place}</span>
      <div>
        {transfer && (
          <p>
            <b>{transfer.quantity}</b> from <Account name={transfer.from} /> to <Account name={transfer.to} />
            {transfer.memo && (
              <>
                , memo <q>{transfer.memo}</q>
              </>
            )}
          </p>
        )}
        <p class={transfer ? 'call quiet' : 'call'}>{call}</p>
        {remainingDataLines(action).map(({ text, indent }) => (
          <p class="data" style={{ marginLeft: `${Math.min(indent, 8)}em` }}>
            {text}
          </p>
        ))}
        <Details action={action} />
        {action.only_held && <p class="warned">{NOT_SEEN_TO_RUN}</p>}
        {actions && <ActionList actions={actions} outer={place} />}
        {target && (
          <NamedProposalView target={target} place={place} isRun={name === 'exec' && Boolean(inline)} />
        )}
        {inline && (
          <ol class="actions">
            {inline.map((each) => (
              <ActionItem action={each} place={place} />
            ))}
          </ol>
        )}
      </div>
    </li>
  );
}

export function ActionList({
  actions,
  outer = '',
}: {
  actions: readonly ReviewedAction[];
  outer?: string;
}): JSX.Element {
  return (
    <ol class="actions">
      {actions.map((action, i) => (
        <ActionItem action={action} place={`${outer}${i + 1}.`} />
      ))}
    </ol>
  );
}
