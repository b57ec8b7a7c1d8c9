import type { Action } from '@wharfkit/antelope';
import { isUsableKey } from '../keys.js';
import { isCodeLevel, levelOf, splitLevel } from './permissions.js';
import type { Directory, Level } from './permissions.js';
import { findAuthorizationProblem } from './declared-permissions.js';
import type { AuthorizationProblem } from './declared-permissions.js';
import { tallyPermission } from './tally.js';
import type { AuthorityLimits, ProvidedAuth, Tally } from './tally.js';

export function declaredLevels(actions: readonly Action[]): Level[] {
  return [...new Set(actions.flatMap((action) => action.authorization.map(levelOf)))];
}

/** The chain's authority check for one list of actions. It can test any number of sets of approvals or keys. */
export class AuthorityCheck {
  readonly declared: Level[];
  /** The first problem with the declared permissions that no approval or key can overcome. */
  readonly problem: AuthorizationProblem | undefined;

  /**
   * @param doubt A clause that says why the chain's own check may give a different answer.
   * @param isPartial Some accounts were not read, so an account that is missing from the directory may still exist.
   */
  constructor(
    readonly actions: readonly Action[],
    readonly directory: Directory,
    readonly limits: AuthorityLimits,
    readonly doubt?: string,
    readonly isPartial = false,
  ) {
    this.declared = declaredLevels(actions);
    const isRead = ({ authorization }: Action) =>
      !isPartial || authorization.every(({ actor }) => directory.has(String(actor)));
    for (const action of actions.filter(isRead)) this.problem ??= findAuthorizationProblem(directory, action);
  }

  /** One tally for each declared permission. */
  tallies(provided: ProvidedAuth): Tally[] {
    return this.declared.map((level) => tallyPermission(level, provided, this.directory, this.limits));
  }

  accepts(provided: ProvidedAuth): boolean {
    return !this.problem && this.tallies(provided).every((tally) => tally.satisfied);
  }

  /** False if nobody could sign as the permission: it is `eosio.code`, does not exist, or is locked. */
  canSign(level: Level): boolean {
    const isUnread = (other: Level) => !this.directory.has(splitLevel(other).actor);
    if (isCodeLevel(level)) return false;
    const levels = { has: (other: Level) => isCodeLevel(other) || isUnread(other) };
    return tallyPermission(
      level,
      { levels, keys: { has: isUsableKey }, delay: Infinity },
      this.directory,
      this.limits,
    ).satisfied;
  }

  /** The declared permissions that these keys do not satisfy. */
  unsatisfiedBy(keys: readonly string[]): Level[] {
    const tallies = this.tallies({ levels: new Set(), keys: new Set(keys), delay: 0 });
    return this.declared.filter((_, i) => !tallies[i]?.satisfied);
  }

  /** Chooses enough keys and no extra ones, as a node requires. Returns undefined if all the keys are not enough. */
  requiredKeys(available: readonly string[]): string[] | undefined {
    const keys = new Set(available);
    const suffice = () => this.accepts({ levels: new Set(), keys, delay: 0 });
    if (!suffice()) return undefined;
    for (const key of available) {
      keys.delete(key);
      if (!suffice()) keys.add(key);
    }
    return [...keys];
  }
}
