// Builds the command's subcommands, options and help.
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import {
  capitalized,
  DEFAULT_CONTRACT,
  DEFAULT_MAX_FEE,
  DEFAULT_TIMEOUT_MS,
  DEFAULT_URL,
  KNOWN_CHAINS,
  WAITS,
} from '../internal.js';
import { AFTER, DRAFTS, SUBCOMMANDS } from './subcommands.js';
import type { Subcommand } from './subcommands.js';

const DRAFT_ONLY =
  'This command only prints the actions. To use them, pipe them into `cyber-msig propose` or `cyber-msig send`.';

function transactionOptions(): Option[] {
  // With these options the command sends nothing itself, so it could not enforce a fee limit.
  const notSent = ['dryRun', 'unsigned', 'esr', 'webauth'];
  return [
    new Option('--dry-run', 'test the transaction on the node, without signing or sending it').conflicts([
      'unsigned',
      'esr',
      'webauth',
    ]),
    new Option('--unsigned', 'print the transaction as JSON, to be signed elsewhere').conflicts([
      'esr',
      'webauth',
    ]),
    new Option('--esr', 'print a signing request link for Anchor').conflicts('webauth'),
    new Option('--webauth', "print a signing request link for WebAuth, XPR's wallet"),
    new Option('--payer <permission>', 'have this permission pay for CPU and NET (it must sign too)'),
    new Option(
      '--resource-provider <url>',
      'ask this resource provider to pay for the transaction',
    ).conflicts(['payer', ...notSent]),
    new Option(
      '--max-fee <amount>',
      `the highest fee that a resource provider may charge (default: ${DEFAULT_MAX_FEE} of the chain's core token)`,
    ).conflicts(notSent),
    new Option('--accept-fee', 'pay a fee up to --max-fee without asking').conflicts(notSent),
    new Option(
      '--wait <until>',
      'after sending, wait until the transaction is in a block (the default), wait until that block is final, or do not wait',
    ).choices(WAITS),
    new Option('--key-file <file>', 'sign with the keys in this file instead of CYBER_MSIG_KEY').conflicts(
      'walletUrl',
    ),
    new Option('--wallet-url <url>', 'sign with keosd, at http://HOST:PORT or unix://PATH'),
  ];
}

function addSubcommand(
  program: Command,
  { usage, summary, details, args = {}, example, load, sendsTransaction, options = {} }: Subcommand,
): void {
  const command = program
    .command(usage)
    .summary(summary)
    .description(`${capitalized(summary)}.${details ? ` ${details}` : ''}`)
    .addHelpText('after', `\nExample:\n  cyber-msig ${example}`);
  for (const argument of command.registeredArguments) argument.description = args[argument.name()] ?? '';
  for (const [flags, meaning] of Object.entries(options)) command.option(flags, meaning);
  for (const option of sendsTransaction ? transactionOptions() : []) command.addOption(option);
  command.action(async () => (await load())(command, ...(command.processedArgs as never[])));
}

function parseTimeout(text: string): number {
  const seconds = Number(text.replace(/s$/, ''));
  if (!(seconds >= 0.001 && seconds <= 3600)) {
    throw new InvalidArgumentError('Give a number of seconds from 0.001 to 3600.');
  }
  return Math.round(seconds * 1000);
}

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('cyber-msig')
    .description('Propose, review, approve and execute multisig transactions on an Antelope chain.')
    .version(version)
    .addOption(new Option('--url <url>', "the node's API address").env('CYBER_MSIG_URL').default(DEFAULT_URL))
    .option('--contract <account>', "the multisig contract's account", DEFAULT_CONTRACT)
    .addOption(
      new Option(
        '--chain <name>',
        'use a public chain: sets the defaults for --url and --contract, and checks the chain id',
      ).choices(Object.keys(KNOWN_CHAINS)),
    )
    .option('--cross-check <url>', "compare the node's answers with those of this second node")
    .option('--history-url <url>', 'a history API: a Hyperion server, or a node with the trace API')
    .option('--json', 'print the result as JSON')
    .addOption(
      new Option('--timeout <seconds>', 'how long to wait for each request')
        .argParser(parseTimeout)
        .default(DEFAULT_TIMEOUT_MS, String(DEFAULT_TIMEOUT_MS / 1000)),
    )
    // With their arguments, the subcommands are too wide for a summary to fit beside them.
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: () => {} })
    .addHelpText(
      'afterAll',
      [
        '',
        'Write a permission as account@permission. An account alone means account@active.',
        'To sign, set CYBER_MSIG_KEY to your private key, or give --key-file or',
        '--wallet-url.',
        'Exit status: 0 done, 1 refused, 2 bad input, 3 no usable answer from the node.',
      ].join('\n'),
    )
    .exitOverride();
  const draft = program
    .command('draft')
    .summary('write the actions for a common task, such as a payment')
    .description(
      'Print a file of actions for a common task. Nothing is sent. Pipe the file into `cyber-msig propose` or `cyber-msig send`, or save it.',
    )
    .addHelpText('after', `\nExample:\n  cyber-msig ${DRAFTS[0]?.example}`);
  for (const kind of DRAFTS) {
    const details = kind.details ? `${kind.details} ${DRAFT_ONLY}` : DRAFT_ONLY;
    addSubcommand(draft, { ...kind, details, options: { ...kind.options, ...AFTER } });
  }
  for (const subcommand of SUBCOMMANDS) addSubcommand(program, subcommand);
  return program;
}
