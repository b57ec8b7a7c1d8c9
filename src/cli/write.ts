// What the commands that write have in common: four ways to deliver their actions.
import type { Action } from '@wharfkit/antelope';
import type { Receipt, Signer } from '../index.js';
import { line } from '../internal.js';
import type { Line } from '../internal.js';
import type { Context } from './context.js';
import { loadSigner } from './keys.js';
import { print, printJson } from './terminal.js';

export interface WriteOptions {
  dryRun?: boolean;
  unsigned?: boolean;
  esr?: boolean;
  keyFile?: string;
  walletUrl?: string;
}

export interface Write {
  actions: Action[];
  /** What was done, once it has been. */
  done: string;
  /** Fields for the JSON result, and the same for people. */
  json?: object;
  lines?: Line[];
}

export function isHandedOver({ unsigned, esr }: WriteOptions): boolean {
  return Boolean(unsigned || esr);
}

// A key file may be a pipe, which can be read only once.
let signer: Signer | undefined;

/** Loads the keys, and gives a function that sends. For --dry-run it needs none, and only tries. */
export async function sender({
  client,
  options,
}: Context<WriteOptions>): Promise<(actions: Action[]) => Promise<Receipt>> {
  if (options.dryRun) return (actions) => client.dryRun(actions);
  const loaded = (signer ??= await loadSigner(options));
  return (actions) => client.send(actions, loaded);
}

/** Standard output carries only what is to be signed, so that it can be piped. */
export async function handOver(
  { client, options, report }: Context<WriteOptions>,
  write: Omit<Write, 'done'>,
): Promise<void> {
  const { actions, json, lines = [] } = write;
  if (options.esr) {
    const esr = await client.signingRequest(actions);
    // Not through `print`, which would break the link over lines.
    if (options.json) report({ ...json, esr }, []);
    else process.stdout.write(`${esr}\n`);
  } else {
    const transaction = (await client.unsigned(actions)).toJSON() as object;
    printJson({ ...(options.json ? json : {}), ...transaction });
  }
  print(lines, process.stderr);
}

export async function deliver(context: Context<WriteOptions>, write: Write): Promise<void> {
  if (isHandedOver(context.options)) return handOver(context, write);
  const { actions, done, json, lines = [] } = write;
  const { transactionId } = await (await sender(context))(actions);
  if (context.options.dryRun) {
    context.report({ ...json, dry_run: true }, [
      line('The dry run succeeded. Nothing was sent.', 0, 'good'),
      ...lines,
    ]);
  } else {
    context.report({ ...json, transaction_id: transactionId }, [
      line(done, 0, 'good'),
      ...lines,
      line(`Transaction ${transactionId}`),
    ]);
  }
}
