// The treasuries that the user has saved or looked at, with their tokens.
import { parseName } from '../../internal.js';
import { useApp } from './context.js';
import { chainKey, useStored } from './storage.js';

export interface Treasury {
  account: string;
  /** True if the user saved it. Any URL can make the page open an account, so unsaved accounts are listed separately. */
  isSaved: boolean;
  /** The token contracts that the user added. */
  tokens: string[];
  /** The token contracts that were last seen in the treasury's queue or history. */
  seen: string[];
}

export interface Treasuries {
  /** The most recently opened treasury comes first. */
  all: Treasury[];
  of(account: string): Treasury;
  /** Updates a treasury, and moves it to the front of the list. */
  change(account: string, fields: Partial<Treasury>): void;
}

const MAX_RECENT = 8;

const blank = (account: string): Treasury => ({ account, isSaved: false, tokens: [], seen: [] });

function readTreasury({ account, isSaved, tokens, seen }: Treasury): Treasury {
  const names = (list: string[]) => list.map((name) => parseName(name));
  return { account: parseName(account), isSaved: isSaved === true, tokens: names(tokens), seen: names(seen) };
}

export function useTreasuries(): Treasuries {
  const { setup } = useApp();
  const [all, update] = useStored(chainKey(setup, 'treasuries'), (stored) =>
    stored === undefined
      ? (setup.served?.treasuries ?? []).map((each) => ({ ...blank(each.account), ...each, isSaved: true }))
      : (stored as Treasury[]).map(readTreasury),
  );
  const find = (list: Treasury[], account: string) =>
    list.find((each) => each.account === account) ?? blank(account);
  return {
    all,
    of: (account) => find(all, account),
    change: (account, fields) =>
      update((last) => {
        const next = [
          { ...find(last, account), ...fields },
          ...last.filter((each) => each.account !== account),
        ];
        const forgotten = next.filter(({ isSaved }) => !isSaved).slice(MAX_RECENT);
        return next.filter((each) => !forgotten.includes(each));
      }),
  };
}
