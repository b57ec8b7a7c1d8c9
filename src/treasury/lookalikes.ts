// Anyone can issue a token with the same symbol as the chain's own token, and send it to a treasury.
import type { Amount } from '../antelope/tokens.js';
import { ownTokenContract, ownTokenContracts } from '../chain/tokens.js';
import type { ChainView } from '../chain/view.js';

type Held = { contract: string; amount: Amount };

// Each symbol takes a request, and a stranger can send any number of them.
const MAX_SYMBOLS = 100;

export const tokenOf = ({ contract, amount }: Held): string => `${amount.symbol} of ${contract}`;

/** Gives a warning for each token that has the same symbol as one of the chain's own. The keys come from `tokenOf`. */
export async function lookalikeWarnings(
  view: ChainView,
  held: readonly Held[],
): Promise<Map<string, string>> {
  const own = await ownTokenContracts(view);
  const [ours, foreign] = [true, false].map((isOwn) =>
    held.filter(({ contract }) => own.includes(contract) === isOwn),
  ) as [Held[], Held[]];
  const symbols = [...new Set(foreign.map(({ amount }) => amount.symbol))].slice(0, MAX_SYMBOLS);
  const issuers = new Map([
    ...(await Promise.all(
      symbols.map(async (symbol) => [symbol, await ownTokenContract(view, symbol)] as const),
    )),
    ...ours.map(({ contract, amount }) => [amount.symbol, contract] as const),
  ]);
  return new Map(
    foreign.flatMap((each) => {
      const { symbol } = each.amount;
      const issuer = issuers.get(symbol);
      const text = `The ${symbol} from the contract ${each.contract} is not the chain's own ${symbol}, which ${issuer} issues. Anyone can create a token with that symbol, so this token may be worthless. Do not count it as the chain's ${symbol}.`;
      return issuer ? [[tokenOf(each), text]] : [];
    }),
  );
}
