// What the commands that write have in common: four ways to deliver their actions.
import type { Action } from '@wharfkit/antelope';
import type { Receipt, SendOptions, SendReceipt, Signer } from '../index.js';
import { line } from '../internal.js';
import type { Line } from '../internal.js';
import type { Context } from './context.js';
import { loadSigner } from './keys.js';
import { print, printJson } from './terminal.js';

export interface WriteOptions extends SendOptions {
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
  /** What to say instead, if an exec has only scheduled its transaction. */
  scheduled?: string;
  /** Fields for the JSON result, and the same for people. */
  json?: object;
  lines?: Line[];
}

export function scheduledWords(name: string): string {
  return `${name} is scheduled, and has not run yet. It is left to a later block, where it can still fail, so check its effect.`;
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
}: Context<WriteOptions>): Promise<(actions: Action[]) => Promise<Receipt & Partial<SendReceipt>>> {
  if (options.dryRun) return (actions) => client.dryRun(actions, options);
  const loaded = (signer ??= await loadSigner(options));
  return (actions) => client.send(actions, loaded, options);
}

/** Standard output carries only what is to be signed, so that it can be piped. */
export async function handOver(
  { client, options, report, warned }: Context<WriteOptions>,
  write: Omit<Write, 'done'>,
): Promise<void> {
  const { actions, json, lines = [] } = write;
  if (options.esr) {
    const esr = await client.signingRequest(actions, options);
    // Not through `print`, which would break the link over lines.
    if (options.json) report({ ...json, esr, fits_qr: !warned.has('too_long_for_qr') }, []);
    else process.stdout.write(`${esr}\n`);
  } else {
    const transaction = (await client.unsigned(actions, options)).toJSON() as object;
    printJson({ ...(options.json ? json : {}), ...transaction });
  }
  print(lines, process.stderr);
}

export function unconfirmedLine({ wait }: WriteOptions): Line {
  const cause =
    wait === 'none'
      ? 'its block was not waited for'
      : 'the node offers no way to tell whether it is in a block';
  return line(`The transaction was sent, not confirmed: ${cause}.`, 0, 'warning');
}

export async function deliver(context: Context<WriteOptions>, write: Write): Promise<void> {
  const { options, report } = context;
  if (isHandedOver(options)) return handOver(context, write);
  const { actions, done, json, lines = [] } = write;
  const { transactionId, confirmed, blockNumber, irreversible, scheduled } = await (
    await sender(context)
  )(actions);
  if (options.dryRun) {
    return report({ ...json, dry_run: true }, [
      line('The dry run succeeded. Nothing was sent.', 0, 'good'),
      ...lines,
    ]);
  }

  const outcome = scheduled ? line(write.scheduled ?? done, 0, 'warning') : line(done, 0, 'good');
  const place = confirmed ? `, in ${irreversible ? 'irreversible ' : ''}block ${blockNumber}` : '';
  report(
    {
      ...json,
      transaction_id: transactionId,
      confirmed,
      block_num: blockNumber ?? null,
      irreversible,
      scheduled,
    },
    [confirmed ? outcome : unconfirmedLine(options), ...lines, line(`Transaction ${transactionId}${place}`)],
  );
}
