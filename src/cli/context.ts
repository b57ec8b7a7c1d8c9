import type { Command } from 'commander';
import { MsigClient } from '../index.js';
import type { ChainName, Warning } from '../index.js';
import { KNOWN_CHAINS } from '../internal.js';
import type { Line } from '../internal.js';
import { print, printJson, warn } from './terminal.js';
import { COMMAND_WORDING } from './wording.js';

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

/** What a command works with. */
export interface Context<Options> {
  options: GlobalOptions & Options;
  client: MsigClient;
  /** The node's address, from whichever option gave it. */
  url: string;
  /** The warnings that have been printed. */
  warned: ReadonlyMap<Warning['code'], string>;
  /** Prints the command's one result, in the form that was asked for. */
  report(json: unknown, lines: Line[]): void;
}

export function contextOf<Options = unknown>(command: Command): Context<Options> {
  const options = command.optsWithGlobals() as GlobalOptions & Options;
  const { timeout, chain, crossCheck } = options;
  // The defaults give way to those of --chain.
  const given = (name: 'url' | 'contract') =>
    command.getOptionValueSourceWithGlobals(name) === 'default' ? undefined : options[name];
  if (
    crossCheck !== undefined &&
    ![command, command.parent].some((each) => CROSS_CHECKED.includes(each?.name() ?? ''))
  ) {
    warn(`--cross-check has no effect on ${command.name()}, which asks one node.`);
  }
  const warned = new Map<Warning['code'], string>();
  const onWarning = ({ code, text }: Warning) => {
    // A watch says this once for each outage.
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
      COMMAND_WORDING,
    ),
    warned,
    report: (json, lines) => (options.json ? printJson(json) : print(lines)),
  };
}
