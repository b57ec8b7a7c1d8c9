// Each subcommand's code is loaded when it runs, so that none pays for another's.
import type { Command } from 'commander';

type Run = (command: Command, ...args: never[]) => Promise<void>;

export interface Subcommand {
  usage: string;
  description: string;
  example: string;
  load(): Promise<Run>;
  /** It sends a transaction, and so takes the options for signing. */
  writes?: boolean;
  options?: Record<string, string>;
}

const plainActions = () => import('./commands/plain-actions.js');

const FULL = { '--full': 'leave nothing out of the review, and group nothing' };

const SINCE = {
  '--since <time>': 'how far back to look in the history: an ISO date, or a duration such as 2h',
};
const TOKEN = { '--token <contract>': "the token's contract (default: that of the chain's own token)" };

const drafts = () => import('./commands/draft.js');

export const AFTER = {
  '--after <file>': 'build on the actions in this file (- is standard input), and print them first',
};

export const DRAFTS: Subcommand[] = [
  {
    usage: 'transfer <from> <to> <quantity...>',
    description: 'pay one account',
    example: 'draft transfer multisig fund "12.5 SYS" --memo March | cyber-msig propose alice rent -',
    load: async () => (await drafts()).transfer,
    options: { '--memo <text>': 'up to 256 bytes', ...TOKEN },
  },
  {
    usage: 'payroll <from> <file>',
    description:
      'pay the rows of a CSV or .xlsx file, with the columns to and quantity, and optionally memo, symbol, from and token',
    example: 'draft payroll multisig march.csv',
    load: async () => (await drafts()).payroll,
    options: {
      '--symbol <symbol>': "the token's symbol, for rows that have only a number",
      '--memo <text>': 'the memo for rows that have none',
      '--decimal <point|comma>': "the mark before the decimals (default: as the file's numbers show)",
      ...TOKEN,
    },
  },
  {
    usage: 'members <level>',
    description: 'change who holds a permission, or create it',
    example: 'draft members multisig@active --add dave --remove carol --threshold 2',
    load: async () => (await drafts()).members,
    options: {
      '--add <members...>': 'levels or public keys, each optionally with =WEIGHT',
      '--remove <members...>': 'levels or public keys',
      '--threshold <weight>': 'the weight that is needed',
      '--wait <waits...>': 'DURATION=WEIGHT, where a weight of 0 removes that wait',
    },
  },
  {
    usage: 'link <level> <targets...>',
    description: 'let a permission sign for each CONTRACT or CONTRACT::ACTION',
    example: 'draft link bob@msig cyber.msig::approve cyber.msig::unapprove',
    load: async () => (await drafts()).link,
    options: { '--remove': 'take those links away' },
  },
  {
    usage: 'contract <account> <folder>',
    description: "set an account's code and ABI from a .wasm and an .abi",
    example: 'draft contract eosio.msig build/eosio.msig',
    load: async () => (await drafts()).contract,
  },
  {
    usage: 'approval <proposer> <name> <level>',
    description: "a multisig's approval of another proposal, bound to its hash",
    example: 'draft approval alice sendtofund board',
    load: async () => (await drafts()).approval,
  },
  {
    usage: 'call <level> <contract> <action> [data]',
    description: 'call any action, with its data as JSON or hex',
    example: `draft call multisig eosio.token open '{"owner": "fund", "symbol": "4,SYS", "ram_payer": "multisig"}'`,
    load: async () => (await drafts()).call,
  },
  {
    usage: 'again <proposer> <name>',
    description:
      'copy the actions of an open or expired proposal, or with --history-url of one that has ended',
    example: 'draft again alice rent | cyber-msig propose alice rentagain -',
    load: async () => (await drafts()).again,
    options: { '--hash <hex>': 'which proposal of that name to copy (default: the last)', ...SINCE },
  },
  {
    usage: 'setup <account>',
    description: 'the next of three steps that turn a plain account into a multisig',
    example: 'draft setup fund --members alice bob carol --threshold 2 | cyber-msig send -',
    load: async () => (await drafts()).setup,
    options: {
      '--members <levels...>': 'for the first step: the members, each optionally with =WEIGHT',
      '--threshold <weight>': 'for the first step: the weight that is needed',
    },
  },
];

export const SUBCOMMANDS: Subcommand[] = [
  {
    usage: 'propose <level> <name> <file> [more...]',
    description: 'propose the actions in files (- is standard input), and print the hash',
    example: 'propose alice sendtofund transfer.json --expires 3d --description "March rent"',
    load: async () => (await import('./commands/propose.js')).propose,
    writes: true,
    options: {
      '--request <levels...>': "whose approval to ask for (default: the declared permissions' members)",
      '--request-file <file>': 'a file with a list of such levels',
      '--expires <time>': 'an ISO date, or a duration such as 90m (default: 7d)',
      '--delay <duration>': 'how long enough approvals must have stood before exec',
      '--description <text>': 'a note for the signers, which the hash does not cover',
      '--approve <level>': 'approve it as this level, in the same transaction',
    },
  },
  {
    usage: 'send <file> [more...]',
    description: 'review the actions in files, and send them directly, with no proposal',
    example: 'send members.json',
    load: async () => (await import('./commands/send.js')).send,
    writes: true,
    options: { '--yes': 'do not ask', ...FULL },
  },
  {
    usage: 'review <proposer> <name>',
    description: 'show what a proposal does, and what it still lacks',
    example: 'review alice sendtofund',
    load: async () => (await import('./commands/review.js')).review,
    options: {
      ...FULL,
      ...SINCE,
      '--compare <folder>': 'say whether new code and ABIs are those of this local build',
    },
  },
  {
    usage: 'approve <proposer> <name> <level>',
    description: 'approve a proposal: show its review and ask, or take its hash',
    example: 'approve alice sendtofund bob@msig',
    load: async () => (await import('./commands/approve.js')).approve,
    writes: true,
    options: {
      '--hash <hex>': 'approve without asking, if the proposal has this hash',
      '--exec': 'also execute it, if this approval makes it ready',
      ...FULL,
    },
  },
  {
    usage: 'decline <proposer> <name> <level>',
    description: 'say no, which is advice to the others and no veto',
    example: 'decline alice sendtofund bob@msig --reason "Wrong month"',
    load: async () => (await plainActions()).decline,
    writes: true,
    options: { '--reason <text>': 'up to 256 bytes, which anyone can read in the history' },
  },
  {
    usage: 'unapprove <proposer> <name> <level>',
    description: 'withdraw an approval',
    example: 'unapprove alice sendtofund bob@msig',
    load: async () => (await plainActions()).unapprove,
    writes: true,
  },
  {
    usage: 'cancel <proposer> <name> <level>',
    description: 'erase a proposal: your own, or an expired one',
    example: 'cancel alice sendtofund alice',
    load: async () => (await plainActions()).cancel,
    writes: true,
  },
  {
    usage: 'exec <proposer> <name> <level>',
    description: 'run a proposal that is ready',
    example: 'exec alice sendtofund bob',
    load: async () => (await plainActions()).exec,
    writes: true,
  },
  {
    usage: 'invalidate <level>',
    description: "void all of the account's approvals, on every proposal",
    example: 'invalidate carol',
    load: async () => (await plainActions()).invalidate,
    writes: true,
  },
  {
    usage: 'list [proposer]',
    description: 'list the open proposals and their states',
    example: 'list alice',
    load: async () => (await import('./commands/list.js')).list,
  },
  {
    usage: 'inbox <account>',
    description:
      "list the proposals that wait for an account's approval, and those that it has approved or proposed",
    example: 'inbox bob',
    load: async () => (await import('./commands/inbox.js')).inbox,
    options: { '--all': 'with --json: also list those that the account has approved or proposed' },
  },
  {
    usage: 'queue <account>',
    description: "list the open proposals that act with an account's authority, and their conflicts",
    example: 'queue multisig',
    load: async () => (await import('./commands/queue.js')).queue,
  },
  {
    usage: 'account <account>',
    description: "show a treasury's holdings, queue and recent payments, and check who controls it",
    example: 'account multisig --token tethertether',
    load: async () => (await import('./commands/account.js')).account,
    options: { '--token <contracts...>': 'more token contracts to ask for balances', ...SINCE },
  },
  {
    usage: 'history [proposer] [name]',
    description: 'list past proposals, and how each ended',
    example: 'history alice --history-url http://127.0.0.1:8888 --since 2h',
    load: async () => (await import('./commands/history.js')).history,
    options: { ...SINCE, '--csv': 'print a spreadsheet' },
  },
  {
    usage: 'ledger <account>',
    description: 'list every transfer into and out of an account, with the proposal that made it',
    example: 'ledger multisig --history-url http://127.0.0.1:8888 --since 2h --csv',
    load: async () => (await import('./commands/ledger.js')).ledger,
    options: { ...SINCE, '--csv': 'print a spreadsheet' },
  },
  {
    usage: 'watch <account>',
    description: 'print a line whenever a proposal that concerns the account needs attention',
    example: 'watch bob --json',
    load: async () => (await import('./commands/watch.js')).watch,
  },
  {
    usage: 'sweep <level>',
    description: 'cancel the expired proposals, and report the RAM freed',
    example: 'sweep bob',
    load: async () => (await import('./commands/sweep.js')).sweep,
    writes: true,
  },
  {
    usage: 'deploy',
    description: "set this build's code and ABI on the contract's account",
    example: 'deploy --contract teammsig',
    load: async () => (await import('./commands/deploy.js')).deploy,
    writes: true,
    options: {
      '--privileged': 'also send setpriv, which eosio@active must sign',
      '--drop-in': "set the ABI whose tables are exactly eosio.msig's",
    },
  },
  {
    usage: 'verify',
    description: 'compare the deployed code and ABI with this build',
    example: 'verify --contract eosio.msig',
    load: async () => (await import('./commands/verify.js')).verify,
  },
  {
    usage: 'web',
    description: 'serve the page on 127.0.0.1, where signers review and sign with their own wallet',
    example: 'web --chain vaulta',
    load: async () => (await import('./commands/web.js')).web,
    options: {
      '--port <number>': '0 takes a free one (default: 8484, or a free one if that is taken)',
      '--demo': 'run an embedded chain with proposals to try, and sign for its accounts',
      '--anchor-relay <url>':
        "the relay through which Anchor and WebAuth are reached (default: Anchor's own)",
      '--resource-provider <url>':
        "the provider to offer when a signer lacks resources (default: the chain's usual one)",
      '--max-fee <amount>':
        "the most that a provider or a wallet may charge (default: 1 of the chain's token)",
    },
  },
  {
    usage: 'demo',
    description: 'play a proposal from propose to exec, on an embedded chain',
    example: 'demo',
    load: async () => (await import('./commands/demo.js')).demo,
  },
];
