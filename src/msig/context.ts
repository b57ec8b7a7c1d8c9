import { ChainView } from '../chain/view.js';
import type { Wording } from './wording.js';

/** What one operation needs: a view of the chain, the multisig contract's account, and the front end's wording. */
export interface MsigContext {
  readonly view: ChainView;
  readonly contract: string;
  readonly wording: Wording;
}

/** Returns a copy whose view has nothing cached, so that it reads the chain again. */
export function withFreshView({ view, contract, wording }: MsigContext): MsigContext {
  return { view: new ChainView(view.connection), contract, wording };
}
