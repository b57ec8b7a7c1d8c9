// Tracks the state that the earlier actions of a draft would leave the chain in.
import { Checksum256 } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../antelope/abi/system.js';
import { applyChange, changeOf } from '../antelope/authority/changes.js';
import type { AuthorityChange, AccountState } from '../antelope/authority/changes.js';
import { lacksAuthority } from '../antelope/authority/needed-account.js';
import { AbiBook } from '../antelope/codec/abi-book.js';
import type { Schema } from '../antelope/codec/schema.js';
import { badInput } from '../antelope/errors.js';
import { transferIn } from '../antelope/tokens.js';
import type { TokenTransfer } from '../antelope/tokens.js';
import { unwrapped } from '../antelope/wrappers.js';
import type { Account } from '../chain/answers.js';
import { requireAccount } from '../chain/directory.js';
import type { ChainView } from '../chain/view.js';
import { checkPackedSize } from './limits.js';

/**
 * Only system actions and token transfers are tracked. The effects of other contracts are unknown.
 * The chain checks every authorization before the first action runs, so use `authorizer` to find who may sign.
 */
export class EarlierActions {
  readonly actions: Action[] = [];
  private readonly changes: AuthorityChange[] = [];
  private readonly transfers: TokenTransfer[] = [];
  private readonly codeHashes = new Map<string, string | undefined>();
  private readonly book: AbiBook;
  private size = 0;

  constructor(private readonly view: ChainView) {
    this.book = new AbiBook(view.schema);
  }

  add(actions: readonly Action[]): void {
    const size = actions.reduce((sum, { data }) => sum + data.length, this.size);
    checkPackedSize(size);
    this.size = size;
    this.actions.push(...actions);
    for (const action of unwrapped(actions).filter((each) => !lacksAuthority(each))) {
      const [change, transfer, set] = [changeOf(action), transferIn(action), systemData('setcode', action)];
      if (change) this.changes.push(change);
      if (transfer) this.transfers.push(transfer);
      if (set) {
        this.codeHashes.set(
          String(set.account),
          set.code.length > 0 ? String(Checksum256.hash(set.code)) : undefined,
        );
      }
      this.book.applySetAbi(action);
    }
  }

  /** The account after the earlier actions. Throws if it would not exist. */
  async account(name: string): Promise<AccountState> {
    const own = this.changes.filter(({ account }) => account === name);
    const accountStates = new Map<string, AccountState>();
    if (!this.creates(name)) accountStates.set(name, await requireAccount(this.view, name));
    for (const change of own) applyChange(accountStates, change);
    return accountStates.get(name) as AccountState;
  }

  /** The account as it is on the chain now, which decides what it may authorize. Throws if it does not exist yet. */
  async authorizer(name: string): Promise<Account> {
    if (this.creates(name) && !(await this.view.account(name))) {
      throw badInput(
        'unknown_account',
        `An earlier step creates the account ${name}, but an account cannot authorize an action in the transaction that creates it.`,
        [`Create ${name} in a separate transaction first, and then draft this step again.`],
      );
    }
    return requireAccount(this.view, name);
  }

  changesPermission(level: string): boolean {
    return this.changes.some((change) => change.kind === 'permission' && change.level === level);
  }

  readonly schema = async (account: string): Promise<Schema | undefined> => {
    await this.book.load([account]);
    return this.book.schemaOf(account);
  };

  /** Undefined if the account would have no code. */
  async codeHash(account: string): Promise<string | undefined> {
    if (this.codeHashes.has(account)) return this.codeHashes.get(account);
    if (this.creates(account) || (await requireAccount(this.view, account)).neverHadCode) return undefined;
    const deployment = await this.view.deployment(account);
    return deployment?.hasCode ? deployment.codeHash : undefined;
  }

  /** How much the earlier transfers change the account's balance, in the token's smallest unit. */
  balanceChange(contract: string, account: string, symbol: string): bigint {
    return this.transfers
      .filter((each) => each.contract === contract && each.amount.symbol === symbol)
      .reduce(
        (sum, { from, to, amount }) =>
          sum + amount.units * BigInt(Number(to === account) - Number(from === account)),
        0n,
      );
  }

  private creates(name: string): boolean {
    return this.changes.some(({ kind, account }) => kind === 'account' && account === name);
  }
}
