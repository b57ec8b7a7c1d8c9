// The command's grammar.
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import {
  DEFAULT_CONTRACT,
  DEFAULT_MAX_FEE,
  DEFAULT_TIMEOUT_MS,
  DEFAULT_URL,
  KNOWN_CHAINS,
  WAITS,
} from '../internal.js';
import { AFTER, DRAFTS, SUBCOMMANDS } from './subcommands.js';
import type { Subcommand } from './subcommands.js';

function writeOptions(): Option[] {
  // A wallet that is handed a request pays whatever its user accepts, so no limit of ours applies to it.
  const notSent = ['dryRun', 'unsigned', 'esr', 'webauth'];
  return [
    new Option('--dry-run', 'have the node try it, unsigned, and change nothing').conflicts([
      'unsigned',
      'esr',
      'webauth',
    ]),
    new Option('--unsigned', 'print the transaction as JSON, to be signed elsewhere').conflicts([
      'esr',
      'webauth',
    ]),
    new Option('--esr', 'print a signing request for Anchor').conflicts('webauth'),
    new Option('--webauth', "print a signing request for WebAuth, XPR's wallet"),
    new Option('--payer <level>', 'another account, which signs too, pays for CPU and NET'),
    new Option(
      '--resource-provider <url>',
      'send the transaction to this provider, and ask it to pay',
    ).conflicts(['payer', ...notSent]),
    new Option(
      '--max-fee <amount>',
      `the most that a provider may charge you (default: ${DEFAULT_MAX_FEE} of the chain's token)`,
    ).conflicts(notSent),
    new Option('--accept-fee', 'pay a fee within that limit without asking').conflicts(notSent),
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
    .option('--history-url <url>', 'a Hyperion, or a node with the trace API, to learn how proposals ended')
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
  const draft = program
    .command('draft')
    .description('print a file of actions, ready for propose or send')
    .addHelpText('after', `\nExample:\n  cyber-msig ${DRAFTS[0]?.example}`);
  for (const kind of DRAFTS) addSubcommand(draft, { ...kind, options: { ...kind.options, ...AFTER } });
  for (const subcommand of SUBCOMMANDS) addSubcommand(program, subcommand);
  return program;
}
