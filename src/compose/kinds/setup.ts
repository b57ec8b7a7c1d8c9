// Turns a plain account into a multisig in three steps. The old owner key can repair a mistake until the last one.
import { loadPermissions } from '../../activity/accounts.js';
import { systemAction } from '../../antelope/abi/system.js';
import { AuthorityCheck } from '../../antelope/authority/check.js';
import { differences } from '../../antelope/authority/differences.js';
import { lockRisk, weightsBySigner } from '../../antelope/authority/lock-risk.js';
import { isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type { AccountPermissions, Authority } from '../../antelope/authority/permissions.js';
import { AuthorityGraph } from '../../antelope/authority/reach.js';
import { canBeHeld } from '../../antelope/keys.js';
import { parseActor, parseLevel } from '../../antelope/names.js';
import { listed } from '../../antelope/text.js';
import { loadMembers } from '../../chain/directory.js';
import { whyCannotApprove } from '../../msig/approvers.js';
import { note, warning } from '../messages.js';
import { neverRuns } from './common.js';
import type { Drafted, Drafting } from './common.js';
import { checkAuthority, describe, edited, setAuthority } from './members.js';

export type SetupStep = 'active' | 'trial' | 'owner';

export interface SetupRequest {
  /** For the first step, `actor@active` makes that permission sign it, and not `owner`. */
  account: string;
  /** For the first step. Each is a level, with `=WEIGHT` unless that is 1. */
  members?: readonly string[];
  threshold?: number | string;
  /** By default the first step if members are given, and otherwise the next one that is due. */
  step?: SetupStep;
}

/**
 * The trial proposal creates this permission, as a copy of `active`. A proposal's rows do not show whether it was executed
 * or cancelled, so the permission is the proof. It stops being one if `active` is changed again.
 */
const PROOF = 'trialpassed';

const STEP_WORDS = {
  active: 'step 1, which gives active to the members',
  trial: 'step 2, the trial proposal',
  owner: 'step 3, which gives owner to the members',
};

const ownedByActive = (account: string): Authority => ({
  threshold: 1,
  keys: [],
  accounts: [{ level: `${account}@active`, weight: 1 }],
  waits: [],
});

const authorityOf = ({ permissions }: AccountPermissions, name: string) =>
  permissions.get(name)?.authority as Authority;

/** No one signer meets the threshold, even after every wait. */
function needsSeveral(account: string, authority: Authority): boolean {
  const signers = weightsBySigner(account, authority);
  const waited = authority.waits.reduce((sum, { weight }) => sum + weight, 0);
  return signers.length > 1 && signers.every(({ weight }) => weight + waited < authority.threshold);
}

/** The `eosio.code` permissions that `active` lists, directly or through another permission of the account. */
function contractsIn(account: string, current: AccountPermissions): string[] {
  return [...new AuthorityGraph(new Map([[account, current]])).below(`${account}@active`).keys()].filter(
    isCodeLevel,
  );
}

/** The step that is due. Null once the members control both `active` and `owner`. */
export function setupStepOf(account: string, current: AccountPermissions): SetupStep | null {
  const [active, owner] = [authorityOf(current, 'active'), authorityOf(current, 'owner')];
  // A contract may well need to act as `active`. The check-up warns of that.
  if (
    !needsSeveral(account, {
      ...active,
      accounts: active.accounts.filter(({ level }) => !isCodeLevel(level)),
    })
  ) {
    return 'active';
  }
  if (differences(owner, ownedByActive(account)).length === 0 || needsSeveral(account, owner)) return null;
  const proof = current.permissions.get(PROOF)?.authority;
  return proof && differences(proof, active).length === 0 ? 'owner' : 'trial';
}

/** The trial can have passed with the help of the old owner key, if that controls some of the members. */
async function requireUnlocked(
  { view }: Drafting,
  account: string,
  current: AccountPermissions,
): Promise<void> {
  const { directory } = await loadPermissions(view, account);
  const permissions = new Map([
    ...current.permissions,
    ['owner', { parent: '', authority: ownedByActive(account) }],
  ]);
  const after = new AuthorityGraph(new Map([...directory, [account, { ...current, permissions }]]));
  if (after.reach(after.people).has(`${account}@active`)) return;
  throw neverRuns(
    `This could lock ${account} for good. Too many of its members can sign only through ${account}@owner or through a contract.`,
    ['Repeat the first step with members who have keys of their own.'],
  );
}

async function checkMembers(drafting: Drafting, account: string, after: Authority): Promise<void> {
  const { view, contract } = drafting;
  const levels = after.accounts.map(({ level }) => level);
  if (after.keys.length > 0) {
    throw neverRuns('A member must be an account, because a key cannot approve a proposal.');
  }
  if (levels.some((level) => splitLevel(level).actor === account)) {
    throw neverRuns(`${account} cannot be a member of itself.`);
  }
  await checkAuthority(drafting, after);
  if (!needsSeveral(account, after)) {
    throw neverRuns('A multisig needs at least two members, and a threshold that none of them meets alone.', [
      'Two permissions of one account count as one member.',
    ]);
  }
  const [directory, limits] = [new Map<string, AccountPermissions>(), await view.limits()];
  await loadMembers(view, directory, levels, { maxDepth: limits.maxAuthorityDepth });
  const check = new AuthorityCheck([], directory, limits);
  const causes = levels.flatMap((level) => whyCannotApprove(check, contract, level) ?? []);
  if (causes.length > 0) throw neverRuns('Every member must be able to approve a proposal.', causes);
}

async function handOverActive(
  drafting: Drafting,
  current: AccountPermissions,
  request: SetupRequest,
): Promise<Drafted> {
  const account = parseActor(request.account);
  const [level, before, owner] = [
    `${account}@active`,
    authorityOf(current, 'active'),
    authorityOf(current, 'owner'),
  ];
  const signer = request.account.includes('@') ? parseLevel(request.account) : `${account}@owner`;
  const { members: add = [], threshold } = request;
  if (add.length === 0) throw neverRuns(`The first step needs the members of ${account}.`);
  if (threshold === undefined) {
    throw neverRuns('The first step needs a threshold, which is the weight that a proposal needs.');
  }
  if (![level, `${account}@owner`].includes(signer)) throw neverRuns(`${signer} may not change ${level}.`);
  if (
    !owner.keys.some(({ key }) => canBeHeld(key)) &&
    owner.accounts.every((each) => splitLevel(each.level).actor === account)
  ) {
    throw neverRuns(`${account}@owner has no key or account of its own, so nobody could repair a mistake.`, [
      `Change the members of ${level} with care instead.`,
    ]);
  }
  const after = edited(undefined, { level, add, threshold });
  if (after.keys.length + after.accounts.length < add.length) throw neverRuns('A member is named twice.');
  await checkMembers(drafting, account, after);
  const risk = lockRisk(level, null, after);
  const grants = before.accounts.map((each) => each.level).filter(isCodeLevel);
  const messages = [
    note(`Step 1 of 3. Send this directly, signed by ${signer}.`),
    note(`${level} needs ${describe(before).text}. It would then need ${describe(after).text}.`),
    note(`${account}@owner stays as it is, and can repair a mistake.`),
    signer === level &&
      warning(`check first that you can sign as ${account}@owner. The last step and any repair need it.`),
    risk !== undefined && warning(`${risk}.`),
    grants.length > 0 &&
      warning(`this removes ${listed(grants)}, so that code can no longer act for ${account}.`),
  ];
  return {
    actions: [setAuthority(level, 'owner', after, signer)],
    messages: messages.filter((message) => message !== false),
  };
}

export async function draftSetup(drafting: Drafting, request: SetupRequest): Promise<Drafted> {
  const account = parseActor(request.account);
  if (drafting.earlier.actions.length > 0) {
    throw neverRuns('Each step of the setup must be a transaction of its own.');
  }
  const current = await drafting.earlier.account(account);
  const [active, owner] = [`${account}@active`, `${account}@owner`];
  const due = setupStepOf(account, current);
  if (due === null) throw neverRuns(`${account} is a multisig already, so the setup has no step left.`);
  const { step = request.members || request.threshold !== undefined ? 'active' : due } = request;
  if (step === 'active') return handOverActive(drafting, current, request);
  if (step !== due) {
    throw neverRuns(`That step is not the next one. For ${account}, the next is ${STEP_WORDS[due]}.`);
  }
  if (step === 'trial') {
    return {
      actions: [setAuthority(`${account}@${PROOF}`, 'active', authorityOf(current, 'active'), active)],
      messages: [
        note('Step 2 of 3. Propose this, have the members approve it, and execute it.'),
        note(
          `It creates the permission ${account}@${PROOF}, which proves that the members can act. That permission has no power, and the last step deletes it.`,
        ),
      ],
    };
  }
  await requireUnlocked(drafting, account, current);
  const contracts = contractsIn(account, current);
  return {
    actions: [
      systemAction('deleteauth', splitLevel(owner), { account, permission: PROOF }),
      setAuthority(owner, '', ownedByActive(account), owner),
    ],
    messages: [
      note(`Step 3 of 3. Send this directly, signed by ${owner}.`),
      note(
        `${owner} needs ${describe(authorityOf(current, 'owner')).text}. It would then belong to ${active}.`,
      ),
      warning(
        `after this, only the signers of ${active} can change the account. The old owner key can repair nothing.`,
      ),
      ...contracts.map((level) =>
        warning(
          `${level} is one of those signers, so that contract would also have a say in ${owner}. Remove it first, unless you trust the contract and whoever can replace it.`,
        ),
      ),
    ],
  };
}
