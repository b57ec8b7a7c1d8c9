import type { JSX } from 'preact';
import type { QueueEntry } from '../../index.js';
import { EMPTY_BUT_BEHIND, queueGroups, queueRemarks } from '../../internal.js';
import { useApp } from '../core/context.js';
import { Groups } from './cards.js';

export function Queue({ account, entries }: { account: string; entries: QueueEntry[] }): JSX.Element {
  const { isBehind } = useApp();
  const isEmpty = entries.every(({ state }) => state === 'expired');
  return (
    <>
      {isEmpty && (
        <p class="quiet">{isBehind ? EMPTY_BUT_BEHIND : `There are no open proposals for ${account}.`}</p>
      )}
      <Groups groups={queueGroups(entries, account)} remarksOf={queueRemarks} />
    </>
  );
}
