// The treasuries that the user has saved or looked at, with their tokens.
import { parseName } from '../../internal.js';
import { useApp } from './context.js';
import { keyOn, useStored } from './storage.js';

export interface Treasury {
  account: string;
  /** The user chose to keep it. Any link can make the page look at an account, so the others are listed apart. */
  isSaved: boolean;
  /** The token contracts that the user added. */
  tokens: string[];
  /** Those that were last seen in its queue or its history. */
  seen: string[];
}

export interface Treasuries {
  /** The one that was opened last comes first. */
  all: Treasury[];
  of(account: string): Treasury;
  /** Also moves it to the front. */
  change(account: string, fields: Partial<Treasury>): void;
}

const MOST_RECENT = 8;

const blank = (account: string): Treasury => ({ account, isSaved: false, tokens: [], seen: [] });

function readTreasury({ account, isSaved, tokens, seen }: Treasury): Treasury {
  const names = (list: string[]) => list.map((name) => parseName(name));
  return { account: parseName(account), isSaved: isSaved === true, tokens: names(tokens), seen: names(seen) };
}

export function useTreasuries(): Treasuries {
  const { setup } = useApp();
  const [all, update] = useStored(keyOn(setup, 'treasuries'), (stored) =>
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
        const forgotten = next.filter(({ isSaved }) => !isSaved).slice(MOST_RECENT);
        return next.filter((each) => !forgotten.includes(each));
      }),
  };
}
