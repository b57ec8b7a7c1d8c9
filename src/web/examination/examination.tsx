// The parts of a review that a proposal has before it is on the chain, too.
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
import { proposalLink } from '../core/routes.js';
import { ActionList } from './action-list.js';
import { Account, Notice, Section, Tag } from '../ui/basics.js';

const MOODS = { danger: 'bad', caution: 'warning', note: 'plain' } as const;
// Of the accounts that only receive.
const FEW = 8;

export function DryRunFact({ dry_run }: Examination): JSX.Element {
  const [word, mood] = (
    { succeeds: ['passes', 'plain'], fails: ['fails', 'bad'], unknown: ['cannot tell', 'warning'] } as const
  )[dry_run.outcome];
  return (
    <>
      <dt>Dry run</dt>
      <dd>
        <Tag mood={mood}>{word}</Tag> {dryRunWords(dry_run)}
      </dd>
    </>
  );
}

/** So that a dry run which passes is not read as an all-clear. */
export function FindingsFact({ findings }: Examination): JSX.Element {
  const tags = (['danger', 'caution'] as const).flatMap((severity) => {
    const { length } = findings.filter((each) => each.severity === severity);
    return length > 0 ? <Tag mood={MOODS[severity]}>{count(length, severity)}</Tag> : [];
  });
  return (
    <>
      <dt>Findings</dt>
      <dd class="member">{tags.length > 0 ? tags : 'No danger, and no caution'}</dd>
    </>
  );
}

type ListedFinding = Pick<Finding, 'severity' | 'text' | 'other_proposal'>;

export function FindingList({ findings }: { findings: readonly ListedFinding[] }): JSX.Element {
  return (
    <ul class="findings">
      {findings.map(({ severity, text, other_proposal: other }) => (
        <li class={MOODS[severity]}>
          <Tag mood={MOODS[severity]}>{capitalized(severity)}</Tag>
          <span>
            {text} {other && <a href={proposalLink(other)}>{`Open ${titleOf(other)}`}</a>}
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

export function Hindrances({
  obstacles,
  doubts,
}: {
  obstacles: string[];
  doubts: string[];
}): JSX.Element | null {
  if (obstacles.length + doubts.length === 0) return null;
  return (
    <Section title="In the way">
      <ul class="findings">
        {obstacles.map((text) => (
          <li class="bad">
            <Tag mood="bad">Obstacle</Tag>
            <span>{text}</span>
          </li>
        ))}
        {doubts.map((text) => (
          <li class="warning">
            <Tag mood="warning">Warning</Tag>
            <span>{text}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Balances({ rows }: { rows: BalanceChange[] }): JSX.Element {
  return (
    <table class="balances">
      <thead>
        <tr>
          <th>Account</th>
          <th>Change</th>
          <th>Balance</th>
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
    'Gains a part': gains,
    'Loses their part': loses,
    'Can then act alone': gains_alone.map(holderWords),
    'No longer alone': loses_alone.map(holderWords),
  };
  return (
    <div class="access">
      <h3>{link ? `Who can sign ${linkWords(link)}, as ${level}` : `Who can act as ${level}`}</h3>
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
            <dt>Afterwards</dt>
            <dd>Nobody can meet it.</dd>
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
          <summary>{`${count(items.length - MOST_ROWS, 'more row')} would change`}</summary>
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
  const caveats = caveatsOf(effects, FEW);
  const isCrowd = rising.length > FEW;
  return (
    <Section title={effectsTitle(effects)}>
      {caveats.map((text) => (
        <Notice mood="warning" title={text} />
      ))}
      {balances.length > 0 && <Balances rows={isCrowd ? falling : [...falling, ...rising]} />}
      {isCrowd && (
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
        <p class="quiet">{`RAM: ${listed(ram.map(({ account, change }) => `${account} ${change > 0 ? '+' : ''}${count(change, 'byte')}`))}`}</p>
      )}
    </Section>
  );
}

/** It is drawn again only if it has changed, which keeps a long payroll smooth while the page stays current. */
export function Consequences({ effects, actions }: Examination): JSX.Element {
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

/** The dangers that a signer has ticked off. A new one takes a new tick. */
export function useAcknowledgement({ findings }: Examination): [isClear: boolean, box: JSX.Element | null] {
  const dangers = findings.filter(({ severity }) => severity === 'danger').map(({ text }) => text);
  const [ticked, setTicked] = useState('');
  const isClear = dangers.length === 0 || ticked === String(dangers);
  const box = (
    <label class="acknowledge">
      <input type="checkbox" checked={isClear} onChange={() => setTicked(isClear ? '' : String(dangers))} />
      <span>
        <b>{`I have read ${dangers.length > 1 ? `the ${dangers.length} dangers` : 'the danger'}, and want this all the same.`}</b>
        {dangers.map((text) => (
          <span class="repeat">{text}</span>
        ))}
      </span>
    </label>
  );
  return [isClear, dangers.length > 0 ? box : null];
}
