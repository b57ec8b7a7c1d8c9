// The sections of a review that are shown both for a draft and for a proposal on the chain.
import { useMemo, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { AccessChange, BalanceChange, Effects, Examination, Finding } from '../../index.js';
import {
  capitalized,
  caveatsOf,
  count,
  dryRunWords,
  effectsTitle,
  holderWords,
  linkWords,
  titleOf,
  listed,
  MOST_ROWS,
  shownRows,
  splitBalances,
} from '../../internal.js';
import { proposalHref } from '../core/routes.js';
import { ActionList } from './action-list.js';
import { Account, Notice, Section, Tag } from '../ui/basics.js';
import type { Tone } from '../ui/basics.js';

const SEVERITY_TONES = { danger: 'bad', caution: 'warning', note: 'plain' } as const;
// If more balances than this would rise, they are folded away.
const MAX_RISING_SHOWN = 8;

export function DryRunFact({ dry_run }: Examination): JSX.Element {
  const [word, tone] = (
    { succeeds: ['passes', 'plain'], fails: ['fails', 'bad'], unknown: ['cannot tell', 'warning'] } as const
  )[dry_run.outcome];
  return (
    <>
      <dt>Dry run</dt>
      <dd>
        <Tag tone={tone}>{word}</Tag> {dryRunWords(dry_run)}
      </dd>
    </>
  );
}

/** Shown beside the dry run's result, so that nobody takes a passing dry run to mean that the proposal is safe. */
export function FindingsFact({ findings }: Examination): JSX.Element {
  const tags = (['danger', 'caution'] as const).flatMap((severity) => {
    const { length } = findings.filter((each) => each.severity === severity);
    return length > 0 ? <Tag tone={SEVERITY_TONES[severity]}>{count(length, severity)}</Tag> : [];
  });
  return (
    <>
      <dt>Findings</dt>
      <dd class="member">{tags.length > 0 ? tags : 'No dangers or cautions were found'}</dd>
    </>
  );
}

type ListedFinding = Pick<Finding, 'severity' | 'text' | 'other_proposal'>;

export function FindingList({ findings }: { findings: readonly ListedFinding[] }): JSX.Element {
  return (
    <ul class="findings">
      {findings.map(({ severity, text, other_proposal: other }) => (
        <li class={SEVERITY_TONES[severity]}>
          <Tag tone={SEVERITY_TONES[severity]}>{capitalized(severity)}</Tag>
          <span>
            {text} {other && <a href={proposalHref(other)}>{`Open ${titleOf(other)}`}</a>}
          </span>
        </li>
      ))}
    </ul>
  );
}

export function Findings({ findings }: Examination): JSX.Element | null {
  return findings.length === 0 ? null : (
    <Section title="Findings">
      <FindingList findings={findings} />
    </Section>
  );
}

/** The two lists have separate headings, because a warning does not block execution. */
export function ObstaclesAndWarnings({
  obstacles = [],
  warnings,
}: {
  obstacles?: string[];
  warnings: string[];
}): JSX.Element {
  const section = (title: string, tone: Tone, texts: string[]) =>
    texts.length > 0 && (
      <Section title={title}>
        <ul class="findings">
          {texts.map((text) => (
            <li class={tone}>
              <Tag tone={tone}>{tone === 'bad' ? 'Blocked' : 'Warning'}</Tag>
              <span>{text}</span>
            </li>
          ))}
        </ul>
      </Section>
    );
  return (
    <>
      {section('Blocked by', 'bad', obstacles)}
      {section('Warnings', 'warning', warnings)}
    </>
  );
}

function Balances({ rows }: { rows: BalanceChange[] }): JSX.Element {
  return (
    <table class="balances">
      <thead>
        <tr>
          <th>Account</th>
          <th>Change</th>
          <th>Balance before and after</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ account, contract, change, before, after }) => (
          <tr>
            <td>
              <Account name={account} />
            </td>
            <td>
              <b>{change.startsWith('-') ? change : `+${change}`}</b>{' '}
              <span class="quiet name">{contract}</span>
            </td>
            <td>
              {before !== null && (
                <>
                  <span class="amount">{before}</span> → <span class="amount">{after ?? 'cannot tell'}</span>
                </>
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function AccessItem({
  level,
  link,
  gains,
  loses,
  gains_alone,
  loses_alone,
  locked,
}: AccessChange): JSX.Element {
  const parts = {
    'New signers': gains,
    // Changing a link removes nobody from a permission.
    [link ? 'No longer among the signers' : 'Removed signers']: loses,
    'Can then act alone': gains_alone.map(holderWords),
    'Can no longer act alone, or must wait longer': loses_alone.map(holderWords),
  };
  return (
    <div class="access">
      <h3>{link ? `Who can sign ${linkWords(link)} (will need ${level})` : `Who can act as ${level}`}</h3>
      <dl>
        {Object.entries(parts).map(
          ([label, names]) =>
            names.length > 0 && (
              <>
                <dt>{label}</dt>
                <dd>{names.join(', ')}</dd>
              </>
            ),
        )}
        {locked && (
          <>
            <dt>Locked</dt>
            <dd>{`Afterwards nobody can meet the threshold of ${level}.`}</dd>
          </>
        )}
      </dl>
    </div>
  );
}

function Rows({ effects }: { effects: Effects }): JSX.Element {
  const items = shownRows(effects, false).map(({ title, fields }) => (
    <div class="access">
      <h3>{title}</h3>
      {fields.map((field) => (
        <p class="data">{field}</p>
      ))}
    </div>
  ));
  return (
    <>
      {items.slice(0, MOST_ROWS)}
      {items.length > MOST_ROWS && (
        <details>
          <summary>{`${count(items.length - MOST_ROWS, 'more table row')} would change`}</summary>
          {items.slice(MOST_ROWS)}
        </details>
      )}
    </>
  );
}

function EffectsView(effects: Effects): JSX.Element {
  const { balances, rows, ram, access, permissions, links, privileges } = effects;
  const changes = [...permissions, ...links, ...privileges];
  const [falling, rising] = splitBalances(balances);
  const caveats = caveatsOf(effects, MAX_RISING_SHOWN);
  const foldsRising = rising.length > MAX_RISING_SHOWN;
  return (
    <Section title={effectsTitle(effects)}>
      {caveats.map((text) => (
        <Notice tone="warning" title={text} />
      ))}
      {balances.length > 0 && <Balances rows={foldsRising ? falling : [...falling, ...rising]} />}
      {foldsRising && (
        <details>
          <summary>{`${count(rising.length, 'balance')} would rise`}</summary>
          <Balances rows={rising} />
        </details>
      )}
      <Rows effects={effects} />
      {access?.map((change) => (
        <AccessItem {...change} />
      ))}
      {caveats.length + balances.length + rows.length === 0 && access?.length === 0 && (
        <p class="quiet">
          {changes.length > 0
            ? 'The dry run showed no change to balances or tables. The actions below show how permissions would change.'
            : 'The dry run showed no change to balances, tables or who can sign.'}
        </p>
      )}
      {ram.length > 0 && (
        <p class="quiet">{`Change in RAM usage: ${listed(ram.map(({ account, change }) => `${account} ${change > 0 ? '+' : ''}${count(change, 'byte')}`))}`}</p>
      )}
    </Section>
  );
}

/** Drawn again only when its contents change, so that polling does not slow down a page with a long payroll. */
export function EffectsAndActions({ effects, actions }: Examination): JSX.Element {
  const contents = JSON.stringify([effects, actions]);
  return useMemo(
    () => (
      <>
        <EffectsView {...effects} />
        <Section title={actions.length > 1 ? `Actions (${actions.length})` : 'Actions'}>
          <ActionList actions={actions} />
        </Section>
      </>
    ),
    [contents],
  );
}

/** The checkbox with which a signer accepts the dangers. If the dangers change, the signer must tick it again. */
export function useAcknowledgement({
  findings,
}: Examination): [isAcknowledged: boolean, box: JSX.Element | null] {
  const dangers = findings.filter(({ severity }) => severity === 'danger').map(({ text }) => text);
  const [ticked, setTicked] = useState('');
  const isAcknowledged = dangers.length === 0 || ticked === String(dangers);
  const box = (
    <label class="acknowledge">
      <input
        type="checkbox"
        checked={isAcknowledged}
        onChange={() => setTicked(isAcknowledged ? '' : String(dangers))}
      />
      <span>
        <b>{`I have read ${dangers.length > 1 ? `these ${dangers.length} dangers` : 'this danger'}, and I want to continue anyway.`}</b>
        {dangers.map((text) => (
          <span class="repeat">{text}</span>
        ))}
      </span>
    </label>
  );
  return [isAcknowledged, dangers.length > 0 ? box : null];
}
