// The command's grammar. Each subcommand's code is loaded when it runs, so that none pays for another's.
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_CONTRACT, DEFAULT_TIMEOUT_MS, DEFAULT_URL, KNOWN_CHAINS, WAITS } from '../internal.js';

type Run = (command: Command, ...args: never[]) => Promise<void>;

interface Subcommand {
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

const SUBCOMMANDS: Subcommand[] = [
  {
    usage: 'propose <level> <name> <file>',
    description: 'propose the actions in a file (- is standard input), and print the hash',
    example: 'propose alice sendtofund transfer.json --expires 3d --description "March rent"',
    load: async () => (await import('./commands/propose.js')).propose,
    writes: true,
    options: {
      '--request <levels...>': "whose approval to ask for (default: the declared permissions' members)",
      '--request-file <file>': 'a file with a list of such levels',
      '--expires <time>': 'an ISO date, or a duration such as 90m (default: 7d)',
      '--delay <duration>': 'how long enough approvals must have stood before exec',
      '--description <text>': 'a note for the signers, which the hash does not cover',
    },
  },
  {
    usage: 'review <proposer> <name>',
    description: 'show what a proposal does, and what it still lacks',
    example: 'review alice sendtofund',
    load: async () => (await import('./commands/review.js')).review,
    options: { ...FULL, '--compare <folder>': 'say whether new code and ABIs are those of this local build' },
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
    description: "list the proposals that wait for an account's approval",
    example: 'inbox bob',
    load: async () => (await import('./commands/inbox.js')).inbox,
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
    options: { '--privileged': 'also send setpriv, which eosio@active must sign' },
  },
  {
    usage: 'verify',
    description: 'compare the deployed code and ABI with this build',
    example: 'verify --contract eosio.msig',
    load: async () => (await import('./commands/verify.js')).verify,
  },
  {
    usage: 'demo',
    description: 'play a proposal from propose to exec, on an embedded chain',
    example: 'demo',
    load: async () => (await import('./commands/demo.js')).demo,
  },
];

function writeOptions(): Option[] {
  return [
    new Option('--dry-run', 'have the node try it, unsigned, and change nothing').conflicts([
      'unsigned',
      'esr',
    ]),
    new Option('--unsigned', 'print the transaction as JSON, to be signed elsewhere').conflicts('esr'),
    new Option('--esr', 'print a signing request for a wallet such as Anchor'),
    new Option('--payer <level>', 'another account, which signs too, pays for CPU and NET'),
    new Option('--wait <until>', 'what to wait for (default: block)').choices(WAITS),
    new Option('--key-file <file>', 'sign with the keys in this file, not CYBER_MSIG_KEY').conflicts(
      'walletUrl',
    ),
    new Option('--wallet-url <url>', 'sign with this keosd: http://HOST:PORT or unix://PATH'),
  ];
}

function addSubcommand(
  program: Command,
  { usage, description, example, load, writes, options = {} }: Subcommand,
): void {
  const command = program
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExample:\n  cyber-msig ${example}`);
  for (const option of writes ? writeOptions() : []) command.addOption(option);
  for (const [flags, meaning] of Object.entries(options)) command.option(flags, meaning);
  command.action(async () => (await load())(command, ...(command.processedArgs as never[])));
}

function parseTimeout(text: string): number {
  const seconds = Number(text.replace(/s$/, ''));
  if (!(seconds >= 0.001 && seconds <= 3600)) throw new InvalidArgumentError('It takes seconds, up to 3600.');
  return Math.round(seconds * 1000);
}

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('cyber-msig')
    .description('Propose, review, approve and execute multisig transactions on an Antelope chain.')
    .version(version)
    .addOption(new Option('--url <url>', 'the node').env('CYBER_MSIG_URL').default(DEFAULT_URL))
    .option('--contract <account>', "the multisig contract's account", DEFAULT_CONTRACT)
    .addOption(
      new Option(
        '--chain <name>',
        'a public chain: supplies the node and the contract, and checks its id',
      ).choices(Object.keys(KNOWN_CHAINS)),
    )
    .option('--cross-check <url>', 'a second node, which must agree with the first')
    .option('--json', 'print one JSON value')
    .addOption(
      new Option('--timeout <seconds>', 'for each request')
        .argParser(parseTimeout)
        .default(DEFAULT_TIMEOUT_MS, String(DEFAULT_TIMEOUT_MS / 1000)),
    )
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .addHelpText(
      'afterAll',
      '\nA level is actor or actor@permission. Keys come from CYBER_MSIG_KEY, --key-file or --wallet-url.\n' +
        'Exit status: 0 done, 1 refused, 2 bad input, 3 no usable answer from the node.',
    )
    .exitOverride();
  for (const subcommand of SUBCOMMANDS) addSubcommand(program, subcommand);
  return program;
}
