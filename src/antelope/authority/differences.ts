import { listed } from '../text.js';
import { formatDuration } from '../time.js';
import type { Authority } from './permissions.js';

export const WAIT_PREFIX = 'a wait of ';

/** Maps each permission, key and wait to its weight. A wait is named like `a wait of 1h`. */
export function weightsOf(authority: Authority | null): Map<string, number> {
  const { accounts = [], keys = [], waits = [] } = authority ?? {};
  return new Map([
    ...accounts.map(({ level, weight }) => [level, weight] as const),
    ...keys.map(({ key, weight }) => [key, weight] as const),
    ...waits.map(({ seconds, weight }) => [WAIT_PREFIX + formatDuration(seconds), weight] as const),
  ]);
}

/** Describes what replacing the earlier authority with the later one does, in phrases that can follow "would". */
export function differences(earlier: Authority, later: Authority): string[] {
  const [before, after] = [weightsOf(earlier), weightsOf(later)];
  const added = [...after]
    .filter(([signer]) => !before.has(signer))
    .map(([signer, weight]) => (weight === 1 ? signer : `${signer} with weight ${weight}`));
  const removed = [...before.keys()].filter((signer) => !after.has(signer));
  const reweighted = [...after]
    .filter(([signer, weight]) => (before.get(signer) ?? weight) !== weight)
    .map(([signer, weight]) => `${signer} to ${weight}`);
  return [
    ...(added.length > 0 ? [`add ${listed(added)}`] : []),
    ...(removed.length > 0 ? [`remove ${listed(removed)}`] : []),
    ...(reweighted.length > 0 ? [`change the weight of ${listed(reweighted)}`] : []),
    ...(earlier.threshold === later.threshold ? [] : [`set the threshold to ${later.threshold}`]),
  ];
}
