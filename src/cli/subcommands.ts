// Each subcommand's code is loaded only when it runs, which keeps start-up fast.
import type { Command } from 'commander';

type Run = (command: Command, ...args: never[]) => Promise<void>;

export interface Subcommand {
  usage: string;
  /** One line for the list of commands. It also opens the subcommand's own help. */
  summary: string;
  /** More sentences for the subcommand's own help. */
  details?: string;
  /** The help for each argument, by its name in `usage`. */
  args?: Record<string, string>;
  example: string;
  load(): Promise<Run>;
  /** Whether the subcommand takes the options for signing and sending. */
  sendsTransaction?: boolean;
  options?: Record<string, string>;
}

const plainActions = () => import('./commands/plain-actions.js');
const drafts = () => import('./commands/draft.js');

const PROPOSAL = { proposer: 'the account that made the proposal', name: "the proposal's name" };
const FILES = {
  file: 'a file of actions, a signing request link, or - for standard input',
  more: 'more files, whose actions are added in order',
};
const PAYING_ACCOUNT = { from: 'the account that pays, optionally with @permission' };

const FULL = { '--full': 'show the whole review, with nothing shortened or grouped' };
const CSV = { '--csv': 'print the result as CSV, for a spreadsheet' };
const SINCE = {
  '--since <time>': 'how far back to search with --history-url: an ISO date, or a duration such as 2h',
};
const TOKEN = { '--token <contract>': "the token's contract (default: the chain's core token)" };

export const AFTER = {
  '--after <file>':
    'add this draft after the actions in this file, and print them all (use - for standard input)',
};

export const DRAFTS: Subcommand[] = [
  {
    usage: 'transfer <from> <to> <quantity...>',
    summary: 'pay one account',
    args: { ...PAYING_ACCOUNT, to: 'the recipient', quantity: 'the amount and symbol, such as "12.5 SYS"' },
    example: 'draft transfer multisig fund "12.5 SYS" --memo March | cyber-msig propose alice rent -',
    load: async () => (await drafts()).transfer,
    options: { '--memo <text>': "the transfer's memo, up to 256 bytes", ...TOKEN },
  },
  {
    usage: 'payroll <from> <file>',
    summary: 'pay everyone listed in a spreadsheet',
    details:
      'The file needs a header row with the columns "to" and "quantity". The columns "memo", "symbol", "from" and "token" are optional.',
    args: { ...PAYING_ACCOUNT, file: 'a CSV or .xlsx file, or - for standard input' },
    example: 'draft payroll multisig march.csv',
    load: async () => (await drafts()).payroll,
    options: {
      '--symbol <symbol>': "the token's symbol, for rows that have only a number",
      '--memo <text>': 'the memo for rows that have none',
      '--decimal <point|comma>': "the file's decimal separator (default: detected from its numbers)",
      ...TOKEN,
    },
  },
  {
    usage: 'members <permission>',
    summary: "change a permission's signers or threshold, or create the permission",
    args: { permission: 'the permission to change or create' },
    example: 'draft members multisig@active --add dave --remove carol --threshold 2',
    load: async () => (await drafts()).members,
    options: {
      '--add <signers...>': 'permissions or public keys to add, with an optional weight such as dave=2',
      '--remove <signers...>': 'permissions or public keys to remove',
      '--threshold <weight>': 'the total weight that the signers must reach',
      '--wait <waits...>': 'waits to set, as DURATION=WEIGHT such as 1d=1 (a weight of 0 removes the wait)',
    },
  },
  {
    usage: 'link <permission> <actions...>',
    summary: 'link a permission to actions, so that it can authorize them',
    args: {
      permission: 'the permission to link',
      actions: 'CONTRACT::ACTION for one action, or CONTRACT for a whole contract',
    },
    example: 'draft link bob@msig cyber.msig::approve cyber.msig::unapprove',
    load: async () => (await drafts()).link,
    options: { '--remove': 'remove these permission links instead' },
  },
  {
    usage: 'contract <account> <folder>',
    summary: 'deploy or upgrade a contract',
    args: { account: 'the account to deploy to', folder: 'a folder that contains the .wasm and .abi files' },
    example: 'draft contract eosio.msig build/eosio.msig',
    load: async () => (await drafts()).contract,
  },
  {
    usage: 'approval <proposer> <name> <permission>',
    summary: 'approve a proposal on behalf of a multisig',
    details:
      "Use this when a requested signer is itself a multisig, and propose the result to that multisig's signers. The approval includes the proposal's hash.",
    args: { ...PROPOSAL, permission: "the multisig's permission that approves" },
    example: 'draft approval alice sendtofund board',
    load: async () => (await drafts()).approval,
  },
  {
    usage: 'call <permission> <contract> <action> [data]',
    summary: 'call any action of any contract',
    args: {
      permission: 'the permission that authorizes the action, or several separated by commas',
      contract: "the contract's account",
      action: "the action's name",
      data: "the action's data, as JSON or hex",
    },
    example: `draft call multisig eosio.token open '{"owner": "fund", "symbol": "4,SYS", "ram_payer": "multisig"}'`,
    load: async () => (await drafts()).call,
  },
  {
    usage: 'again <proposer> <name>',
    summary: "copy a proposal's actions",
    details: 'To copy a proposal that has been executed or cancelled, add --history-url.',
    args: PROPOSAL,
    example: 'draft again alice rent | cyber-msig propose alice rentagain -',
    load: async () => (await drafts()).again,
    options: {
      '--hash <hex>': 'which proposal to copy, if several have had this name (default: the latest)',
      ...SINCE,
    },
  },
  {
    usage: 'setup <account>',
    summary: 'turn an ordinary account into a multisig, in three steps',
    details:
      'Give --members and --threshold for the first step. After each step has taken effect, run the command again without them to get the next step.',
    args: { account: 'the account to turn into a multisig' },
    example: 'draft setup fund --members alice bob carol --threshold 2 | cyber-msig send -',
    load: async () => (await drafts()).setup,
    options: {
      '--members <permissions...>': 'the signers, with an optional weight such as alice=2 (first step only)',
      '--threshold <weight>': 'the total weight that the signers must reach (first step only)',
    },
  },
];

export const SUBCOMMANDS: Subcommand[] = [
  {
    usage: 'propose <permission> <name> <file> [more...]',
    summary: 'propose a transaction, and print its hash',
    details: 'Proposing does not approve the proposal, unless you add --approve.',
    args: {
      permission: "the proposer's permission, which signs",
      name: 'a name for the proposal, such as rent',
      ...FILES,
    },
    example: 'propose alice sendtofund transfer.json --expires 3d --description "March rent"',
    load: async () => (await import('./commands/propose.js')).propose,
    sendsTransaction: true,
    options: {
      '--request <permissions...>':
        'whose approval to request (default: the list in the file, or else the signers of the permissions that the actions use)',
      '--request-file <file>': 'read the permissions for --request from a file',
      '--expires <time>':
        "when the proposal expires: an ISO date, or a duration such as 90m (default: the file's expiration if it is over an hour away, or else 7d)",
      '--delay <duration>':
        'how long the proposal must wait, once it has enough approvals, before it can be executed',
      '--description <text>': "a note for the signers, which is not part of the proposal's hash",
      '--approve <permission>': 'also approve the proposal as this permission, in the same transaction',
    },
  },
  {
    usage: 'send <file> [more...]',
    summary: 'review actions and send them directly, without a proposal',
    details:
      'On a terminal, the command asks before it sends. Without a terminal it sends without asking, unless the actions lock an account permanently or the file is already signed.',
    args: FILES,
    example: 'send members.json',
    load: async () => (await import('./commands/send.js')).send,
    sendsTransaction: true,
    options: { '--yes': 'send without asking for confirmation', ...FULL },
  },
  {
    usage: 'review <proposer> <name>',
    summary: 'show what a proposal does, and which approvals it still needs',
    args: PROPOSAL,
    example: 'review alice sendtofund',
    load: async () => (await import('./commands/review.js')).review,
    options: {
      ...FULL,
      ...SINCE,
      '--compare <folder>': 'compare any proposed code and ABI with the .wasm and .abi files in this folder',
    },
  },
  {
    usage: 'approve <proposer> <name> <permission>',
    summary: 'approve a proposal',
    details:
      "The command shows the review and asks you to confirm, unless you give --hash. The approval is valid only for the proposal's hash, unless the contract is an old eosio.msig that ignores the hash.",
    args: { ...PROPOSAL, permission: 'the permission to approve as' },
    example: 'approve alice sendtofund bob@msig',
    load: async () => (await import('./commands/approve.js')).approve,
    sendsTransaction: true,
    options: {
      '--hash <hex>': 'approve without asking, but only if the proposal has this hash',
      '--exec': 'also execute the proposal, if this approval makes it ready',
      ...FULL,
    },
  },
  {
    usage: 'decline <proposer> <name> <permission>',
    summary: 'tell the other signers that you oppose a proposal',
    details:
      'Declining also withdraws any approval that you gave. A decline is not a veto: the other signers may still reach the threshold.',
    args: { ...PROPOSAL, permission: 'the permission to decline as' },
    example: 'decline alice sendtofund bob@msig --reason "Wrong month"',
    load: async () => (await plainActions()).decline,
    sendsTransaction: true,
    options: { '--reason <text>': 'your reason, up to 256 bytes, which anyone can read' },
  },
  {
    usage: 'unapprove <proposer> <name> <permission>',
    summary: 'withdraw your approval of a proposal',
    args: { ...PROPOSAL, permission: 'the permission that approved' },
    example: 'unapprove alice sendtofund bob@msig',
    load: async () => (await plainActions()).unapprove,
    sendsTransaction: true,
  },
  {
    usage: 'cancel <proposer> <name> <permission>',
    summary: "cancel your own proposal, or anyone's expired proposal",
    args: { ...PROPOSAL, permission: 'your permission, which signs' },
    example: 'cancel alice sendtofund alice',
    load: async () => (await plainActions()).cancel,
    sendsTransaction: true,
  },
  {
    usage: 'exec <proposer> <name> <permission>',
    summary: 'execute a proposal that is ready',
    args: { ...PROPOSAL, permission: 'your permission, which signs (any account can execute)' },
    example: 'exec alice sendtofund bob',
    load: async () => (await plainActions()).exec,
    sendsTransaction: true,
  },
  {
    usage: 'invalidate <permission>',
    summary: "stop all of an account's earlier approvals from counting",
    details:
      'This affects every proposal. If a key was stolen, replace the key first, or the thief can approve again.',
    args: { permission: 'a permission of that account, which signs' },
    example: 'invalidate carol',
    load: async () => (await plainActions()).invalidate,
    sendsTransaction: true,
  },
  {
    usage: 'list [proposer]',
    summary: 'list the open proposals and their states',
    args: { proposer: "list only this account's proposals" },
    example: 'list alice',
    load: async () => (await import('./commands/list.js')).list,
  },
  {
    usage: 'inbox <account>',
    summary: "list the proposals that are waiting for an account's approval",
    details: 'The list also shows the proposals that the account has approved or proposed.',
    args: { account: "the signer's account" },
    example: 'inbox bob',
    load: async () => (await import('./commands/inbox.js')).inbox,
    options: { '--all': 'with --json, also list the proposals that the account has approved or proposed' },
  },
  {
    usage: 'queue <account>',
    summary: "list the open proposals that use an account's authority",
    details: 'The list also warns of proposals that conflict with each other.',
    args: { account: "the treasury's account" },
    example: 'queue multisig',
    load: async () => (await import('./commands/queue.js')).queue,
  },
  {
    usage: 'account <account>',
    summary: "show a treasury's balances and queue, and check who controls it",
    details: 'To see recent payments too, add --history-url.',
    args: { account: "the treasury's account" },
    example: 'account multisig --token tethertether',
    load: async () => (await import('./commands/account.js')).account,
    options: { '--token <contracts...>': 'also show balances in these token contracts', ...SINCE },
  },
  {
    usage: 'history [proposer] [name]',
    summary: 'list past proposals, and how each one ended',
    details: 'This command needs --history-url.',
    args: { proposer: "list only this account's proposals", name: 'list only the proposals with this name' },
    example: 'history alice --history-url http://127.0.0.1:8888 --since 2h',
    load: async () => (await import('./commands/history.js')).history,
    options: { ...SINCE, ...CSV },
  },
  {
    usage: 'ledger <account>',
    summary: "list an account's transfers, and the proposals that made them",
    details: 'This command needs --history-url.',
    args: { account: "the treasury's account" },
    example: 'ledger multisig --history-url http://127.0.0.1:8888 --since 2h --csv',
    load: async () => (await import('./commands/ledger.js')).ledger,
    options: { ...SINCE, ...CSV },
  },
  {
    usage: 'watch <account>',
    summary: "keep running, and report proposals that need an account's attention",
    details:
      "The command prints a line when a proposal requests the account's approval, becomes ready, is about to expire, expires or ends.",
    args: { account: 'the account of a signer or proposer' },
    example: 'watch bob --json',
    load: async () => (await import('./commands/watch.js')).watch,
  },
  {
    usage: 'sweep <permission>',
    summary: "cancel expired proposals, to free their proposers' RAM",
    args: { permission: 'your permission, which signs (any account can sweep)' },
    example: 'sweep bob',
    load: async () => (await import('./commands/sweep.js')).sweep,
    sendsTransaction: true,
  },
  {
    usage: 'deploy',
    summary: 'deploy the multisig contract to the account given by --contract',
    example: 'deploy --contract teammsig',
    load: async () => (await import('./commands/deploy.js')).deploy,
    sendsTransaction: true,
    options: {
      '--privileged': 'also make the account privileged, which eosio@active must sign',
      '--drop-in': "use the drop-in ABI, whose tables are exactly the same as eosio.msig's",
    },
  },
  {
    usage: 'verify',
    summary: "check that the deployed code and ABI match this package's build",
    example: 'verify --contract eosio.msig',
    load: async () => (await import('./commands/verify.js')).verify,
  },
  {
    usage: 'web',
    summary: 'serve the web page on 127.0.0.1, to review and sign with a wallet',
    example: 'web --chain vaulta',
    load: async () => (await import('./commands/web.js')).web,
    options: {
      '--port <number>': 'the port, or 0 for any free port (default: 8484, or a free port if 8484 is in use)',
      '--demo': 'try the page on a built-in chain with sample proposals, without a wallet',
      '--anchor-relay <url>':
        "the relay server that connects the page to Anchor and WebAuth (default: Anchor's relay)",
      '--resource-provider <url>':
        "the resource provider to offer when a signer is short of resources (default: the chain's usual provider)",
      '--max-fee <amount>':
        "the highest fee that a resource provider or wallet may charge (default: 1 of the chain's core token)",
    },
  },
  {
    usage: 'demo',
    summary: 'show the life of a proposal, step by step, on a built-in chain',
    example: 'demo',
    load: async () => (await import('./commands/demo.js')).demo,
  },
];
