// Turns a plain account into a multisig in three steps. Until the last step, the old owner key can fix a mistake.
import { loadPermissions } from '../../activity/accounts.js';
import { systemAction } from '../../antelope/abi/system.js';
import { AuthorityCheck } from '../../antelope/authority/check.js';
import { differences } from '../../antelope/authority/differences.js';
import { lockWarning, weightsBySigner } from '../../antelope/authority/lock-risk.js';
import { isCodeLevel, splitLevel, totalWeight } from '../../antelope/authority/permissions.js';
import type { AccountPermissions, Authority } from '../../antelope/authority/permissions.js';
import { AuthorityGraph } from '../../antelope/authority/graph.js';
import { isUsableKey } from '../../antelope/keys.js';
import { parseActor, parseLevel } from '../../antelope/names.js';
import { listed } from '../../antelope/text.js';
import { loadSigners } from '../../chain/directory.js';
import { whyCannotApprove } from '../../msig/approvers.js';
import { note, warning } from '../messages.js';
import { invalidDraft } from './common.js';
import type { DraftResult, DraftContext } from './common.js';
import { checkAuthority, describeAuthority, editAuthority, setAuthority } from './members.js';

/** The steps in order: give `active` to the signers, pass a trial proposal, and give `owner` to the signers. */
export type SetupStep = 'active' | 'trial' | 'owner';

export interface SetupRequest {
  /** The account to set up. `owner` signs the first step, unless this is written as `account@active`. */
  account: string;
  /** For the first step: the signers. Each is a permission, with an optional `=WEIGHT`. The default weight is 1. */
  members?: readonly string[];
  /** For the first step: the total weight of approvals that a proposal needs. */
  threshold?: number | string;
  /** The default is the first step if `members` or `threshold` is given, and otherwise the step that is due. */
  step?: SetupStep;
}

/**
 * The trial proposal creates this permission as a copy of `active`. The tables do not show whether a proposal was
 * executed or cancelled, so this permission proves that the trial passed. The proof lapses if `active` changes again.
 */
const PROOF = 'trialpassed';

const STEP_TITLES = {
  active: 'step 1, which gives the active permission to the signers',
  trial: 'step 2, the trial proposal',
  owner: 'step 3, which gives the owner permission to the signers',
};

const ownedByActive = (account: string): Authority => ({
  threshold: 1,
  keys: [],
  accounts: [{ level: `${account}@active`, weight: 1 }],
  waits: [],
});

const authorityOf = ({ permissions }: AccountPermissions, name: string) =>
  permissions.get(name)?.authority as Authority;

/** True if there are several signers and no single signer meets the threshold, even after every wait. */
function needsSeveral(account: string, authority: Authority): boolean {
  const signers = weightsBySigner(account, authority);
  const waited = totalWeight(authority.waits);
  return signers.length > 1 && signers.every(({ weight }) => weight + waited < authority.threshold);
}

/** The `eosio.code` permissions that `active` lists, directly or through another permission of the account. */
function contractsIn(account: string, current: AccountPermissions): string[] {
  return [
    ...new AuthorityGraph(new Map([[account, current]])).signersBelow(`${account}@active`).keys(),
  ].filter(isCodeLevel);
}

/** The step that is due. Null once the signers control both `active` and `owner`. */
export function setupStepOf(account: string, current: AccountPermissions): SetupStep | null {
  const [active, owner] = [authorityOf(current, 'active'), authorityOf(current, 'owner')];
  // `eosio.code` is ignored here, because a contract may need to act as `active`. The check-up warns about that.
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

/** If the old owner key controls some of the signers, the trial may have passed only with that key's help. */
async function requireUnlocked(
  { view }: DraftContext,
  account: string,
  current: AccountPermissions,
): Promise<void> {
  const { directory } = await loadPermissions(view, account);
  const permissions = new Map([
    ...current.permissions,
    ['owner', { parent: '', authority: ownedByActive(account) }],
  ]);
  const after = new AuthorityGraph(new Map([...directory, [account, { ...current, permissions }]]));
  if (after.satisfiedBy(after.people).has(`${account}@active`)) return;
  throw invalidDraft(
    `This step could lock ${account} permanently. Too many of its signers can sign only through ${account}@owner or through a contract.`,
    ['Repeat step 1 with signers who have their own keys.'],
  );
}

async function checkMembers(context: DraftContext, account: string, after: Authority): Promise<void> {
  const { view, contract } = context;
  const levels = after.accounts.map(({ level }) => level);
  if (after.keys.length > 0) {
    throw invalidDraft('Each signer must be an account, because a key cannot approve a proposal.');
  }
  if (levels.some((level) => splitLevel(level).actor === account)) {
    throw invalidDraft(`${account} cannot be one of its own signers. Choose other accounts.`);
  }
  await checkAuthority(context, after);
  if (!needsSeveral(account, after)) {
    throw invalidDraft(
      'A multisig needs at least two signers, and a threshold that none of them meets alone.',
      ['Two permissions of one account count as one signer.'],
    );
  }
  const [directory, limits] = [new Map<string, AccountPermissions>(), await view.limits()];
  await loadSigners(view, directory, levels, { maxDepth: limits.maxAuthorityDepth });
  const check = new AuthorityCheck([], directory, limits);
  const causes = levels.flatMap((level) => whyCannotApprove(check, contract, level) ?? []);
  if (causes.length > 0) throw invalidDraft('Every signer must be able to approve a proposal.', causes);
}

async function handOverActive(
  context: DraftContext,
  current: AccountPermissions,
  request: SetupRequest,
): Promise<DraftResult> {
  const account = parseActor(request.account);
  const [level, before, owner] = [
    `${account}@active`,
    authorityOf(current, 'active'),
    authorityOf(current, 'owner'),
  ];
  const signer = request.account.includes('@') ? parseLevel(request.account) : `${account}@owner`;
  const { members: add = [], threshold } = request;
  if (add.length === 0) {
    throw invalidDraft(`Step 1 needs the members: the accounts that will be the signers of ${account}.`);
  }
  if (threshold === undefined) {
    throw invalidDraft(
      'Step 1 needs a threshold, which is the total weight of approvals that a proposal needs.',
    );
  }
  if (![level, `${account}@owner`].includes(signer)) {
    throw invalidDraft(`${signer} may not change ${level}.`, [`Use ${account}@owner or ${level}.`]);
  }
  if (
    !owner.keys.some(({ key }) => isUsableKey(key)) &&
    owner.accounts.every((each) => splitLevel(each.level).actor === account)
  ) {
    throw invalidDraft(
      `${account}@owner lists no usable key and no other account, so nobody could fix a mistake in the setup.`,
      [`Instead of using the setup, draft a change to the signers of ${level}, and check it carefully.`],
    );
  }
  const after = editAuthority(undefined, { level, add, threshold });
  if (after.keys.length + after.accounts.length < add.length) {
    throw invalidDraft('A signer is listed twice. List each signer once.');
  }
  await checkMembers(context, account, after);
  const risk = lockWarning(level, null, after);
  const codePermissions = before.accounts.map((each) => each.level).filter(isCodeLevel);
  const messages = [
    note(`Step 1 of 3. Send this transaction directly, without a proposal. ${signer} must sign it.`),
    note(
      `${level} now has ${describeAuthority(before).text}. After this step, it would have ${describeAuthority(after).text}.`,
    ),
    note(`${account}@owner does not change, so you can still use it to fix a mistake.`),
    signer === level &&
      warning(
        `Before you send this step, check that you can sign as ${account}@owner. You need that permission for step 3, and to fix any mistake.`,
      ),
    risk !== undefined && warning(risk),
    codePermissions.length > 0 &&
      warning(
        `This step removes ${listed(codePermissions)} from ${level}. Contract code that acts as ${level} in that way would stop working. Check that nothing relies on it.`,
      ),
  ];
  return {
    actions: [setAuthority(level, 'owner', after, signer)],
    messages: messages.filter((message) => message !== false),
  };
}

export async function draftSetup(context: DraftContext, request: SetupRequest): Promise<DraftResult> {
  const account = parseActor(request.account);
  if (context.earlier.actions.length > 0) {
    throw invalidDraft(
      'Each step of the setup must be a separate transaction, so it cannot follow other actions.',
    );
  }
  const current = await context.earlier.account(account);
  const [active, owner] = [`${account}@active`, `${account}@owner`];
  const due = setupStepOf(account, current);
  if (due === null) throw invalidDraft(`${account} is already a multisig, so the setup has no steps left.`);
  const { step = request.members || request.threshold !== undefined ? 'active' : due } = request;
  if (step === 'active') return handOverActive(context, current, request);
  if (step !== due) {
    throw invalidDraft(`That step is not the next one. The next step for ${account} is ${STEP_TITLES[due]}.`);
  }
  if (step === 'trial') {
    return {
      actions: [setAuthority(`${account}@${PROOF}`, 'active', authorityOf(current, 'active'), active)],
      messages: [
        note('Step 2 of 3. Propose this transaction, have the signers approve it, and execute it.'),
        note(
          `The transaction creates the permission ${account}@${PROOF}, to prove that the signers can pass a proposal. That permission has no power, and step 3 deletes it.`,
        ),
      ],
    };
  }
  await requireUnlocked(context, account, current);
  const contracts = contractsIn(account, current);
  const contractAdvice = (level: string) =>
    level === `${context.contract}@eosio.code`
      ? `${context.contract} is your multisig contract. Unless it is privileged, it cannot execute proposals without that signer. Check who can replace the code of ${context.contract}.`
      : `Remove ${level} first, unless you trust the contract and everyone who can replace its code.`;
  return {
    actions: [
      systemAction('deleteauth', splitLevel(owner), { account, permission: PROOF }),
      setAuthority(owner, '', ownedByActive(account), owner),
    ],
    messages: [
      note(`Step 3 of 3. Send this transaction directly, without a proposal. ${owner} must sign it.`),
      note(
        `${owner} now has ${describeAuthority(authorityOf(current, 'owner')).text}. After this step, its only signer would be ${active}.`,
      ),
      warning(
        `After this step, only the signers of ${active} can change the account. You can no longer use the old owner key to fix a mistake.`,
      ),
      ...contracts.map((level) =>
        warning(
          `${level} is one of the signers of ${active}, so that contract would also share control of ${owner}. ${contractAdvice(level)}`,
        ),
      ),
    ],
  };
}
