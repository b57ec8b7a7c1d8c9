import { ChainView } from '../chain/view.js';
import type { Wording } from './wording.js';

/** What one operation works on: an account that should hold a multisig contract, and the chain as it is now. */
export interface Target {
  readonly view: ChainView;
  readonly contract: string;
  readonly wording: Wording;
}

/** The same, with nothing remembered of the chain. */
export function afresh({ view, contract, wording }: Target): Target {
  return { view: new ChainView(view.link), contract, wording };
}
