import type { JSX } from 'preact';
import type { NamedProposal, ReviewedAction } from '../../index.js';
import { count, ONLY_HELD, restLines } from '../../internal.js';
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
          <dt>Present</dt>
          <dd>
            {deployment.code_hash ? (
              <code>{deployment.code_hash}</code>
            ) : deployment.unread ? (
              'not read'
            ) : (
              'no code'
            )}
          </dd>
        </dl>
      )}
      {abi && !abi.changes?.length && (
        <p>{`The ABI for ${deployment?.account} ${abi.changes ? 'has the same actions, tables and fields' : 'does not decode'}.`}</p>
      )}
      {Boolean(abi?.changes?.length) && (
        <Diff
          caption={`The ABI of ${deployment?.account}`}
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
          caption="The chain's parameters that change"
          rows={parameters.map((each) => ({ ...each, before: each.before ?? 'unknown' }))}
        />
      )}
      {feature && <p>{`The feature ${feature}`}</p>}
    </>
  );
}

function TargetView({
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
        {`${proposer}'s ${proposal_name} ${unshown ? `cannot be shown: ${unshown}.` : 'holds this now.'} `}
        {boundTo !== null && boundTo === hash ? (
          <Tag mood="good">the hash matches</Tag>
        ) : (
          <Tag mood="bad">{boundTo === null ? 'no hash binds it' : 'the hash differs'}</Tag>
        )}
      </p>
      {!isRun && <ActionList actions={actions} outer={place} />}
    </>
  );
}

function ActionItem({ action, place }: { action: ReviewedAction; place: string }): JSX.Element {
  const { account, name, authorization, transfer, target, actions, inline, sender } = action;
  const call = `${sender ? `${sender} sends ` : ''}${account}::${name} by ${authorization.join(', ') || 'nobody'}`;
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
        {restLines(action).map(({ text, indent }) => (
          <p class="data" style={{ marginLeft: `${Math.min(indent, 8)}em` }}>
            {text}
          </p>
        ))}
        <Details action={action} />
        {action.only_held && <p class="warned">{ONLY_HELD}</p>}
        {actions && <ActionList actions={actions} outer={place} />}
        {target && <TargetView target={target} place={place} isRun={name === 'exec' && Boolean(inline)} />}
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
