import type { Command } from 'commander';
import { MsigClient } from '../index.js';
import type { Line } from '../internal.js';
import { print, printJson } from './terminal.js';
import { COMMAND_WORDING } from './wording.js';

export interface GlobalOptions {
  url: string;
  contract: string;
  json?: boolean;
  /** In milliseconds. */
  timeout: number;
}

/** What a command works with. */
export interface Context<Options> {
  options: GlobalOptions & Options;
  client: MsigClient;
  /** Prints the command's one result, in the form that was asked for. */
  report(json: unknown, lines: Line[]): void;
}

export function contextOf<Options = unknown>(command: Command): Context<Options> {
  const options = command.optsWithGlobals() as GlobalOptions & Options;
  const { url, contract, timeout } = options;
  return {
    options,
    client: new MsigClient({ url, contract, timeout }, COMMAND_WORDING),
    report: (json, lines) => (options.json ? printJson(json) : print(lines)),
  };
}
