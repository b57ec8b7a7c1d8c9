import type { Command } from 'commander';
import { MsigClient } from '../index.js';
import type { ChainName, Warning } from '../index.js';
import { KNOWN_CHAINS } from '../internal.js';
import type { Line } from '../internal.js';
import { print, printJson, warn } from './terminal.js';
import { commandWording } from './wording.js';

export interface GlobalOptions {
  url: string;
  contract: string;
  chain?: ChainName;
  crossCheck?: string;
  historyUrl?: string;
  json?: boolean;
  /** In milliseconds. */
  timeout: number;
}

const CROSS_CHECKED = ['review', 'approve', 'propose', 'send', 'draft', 'verify', 'deploy', 'web'];

/** The options, client and output of a running subcommand. */
export interface Context<Options> {
  options: GlobalOptions & Options;
  client: MsigClient;
  /** The node's address, from whichever option gave it. */
  url: string;
  /** The warnings that have been printed. */
  warned: ReadonlyMap<Warning['code'], string>;
  /** Prints the command's result: as JSON with --json, and otherwise as text. */
  report(json: unknown, lines: Line[]): void;
}

export function contextOf<Options = unknown>(command: Command): Context<Options> {
  const options = command.optsWithGlobals() as GlobalOptions & Options;
  const { timeout, chain, crossCheck } = options;
  // Default values are left out, so that --chain can supply its own.
  const given = (name: 'url' | 'contract') =>
    command.getOptionValueSourceWithGlobals(name) === 'default' ? undefined : options[name];
  if (
    crossCheck !== undefined &&
    ![command, command.parent].some((each) => CROSS_CHECKED.includes(each?.name() ?? ''))
  ) {
    warn(`--cross-check has no effect on the ${command.name()} command, which uses only one node.`);
  }
  const warned = new Map<Warning['code'], string>();
  const onWarning = ({ code, text }: Warning) => {
    // Each warning is printed once, except that `watch` reports every outage.
    if (!warned.has(code) || code === 'node_down') warn(text);
    warned.set(code, text);
  };
  return {
    options,
    url: given('url') ?? (chain ? KNOWN_CHAINS[chain].url : options.url),
    client: new MsigClient(
      {
        url: given('url'),
        contract: given('contract'),
        timeout,
        chain,
        crossCheck,
        history: options.historyUrl,
        onWarning,
      },
      commandWording({
        chain,
        url: command.getOptionValueSourceWithGlobals('url') === 'cli' ? options.url : undefined,
        contract: given('contract'),
      }),
    ),
    warned,
    report: (json, lines) => (options.json ? printJson(json) : print(lines)),
  };
}
