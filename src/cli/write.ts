// What the commands that write have in common: four ways to deliver their actions.
import type { Action } from '@wharfkit/antelope';
import type { Fee, Receipt, SendOptions, SendReceipt, Signer } from '../index.js';
import { at, badInput, line, parseFeeLimit, shortageAdvice } from '../internal.js';
import type { Line } from '../internal.js';
import type { Context } from './context.js';
import { loadSigner } from './keys.js';
import { adviceLines, canAsk, confirm, print, printJson, warn } from './terminal.js';
import { COMMAND_WORDING } from './wording.js';

export interface WriteOptions extends SendOptions {
  dryRun?: boolean;
  unsigned?: boolean;
  esr?: boolean;
  webauth?: boolean;
  acceptFee?: boolean;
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

export function isHandedOver({ unsigned, esr, webauth }: WriteOptions): boolean {
  return Boolean(unsigned || esr || webauth);
}

async function acceptsFee({ payer, total, charges }: Fee, { acceptFee }: WriteOptions): Promise<boolean> {
  const heading = line(`The resource provider asks ${payer} to pay ${total}:`, 0, 'warning');
  print([heading, ...charges.map(({ text }) => line(text, 1))], process.stderr);
  if (acceptFee) return true;
  if (canAsk()) return confirm('Pay this fee?', [], '');
  throw badInput('usage', 'There is no terminal on which to ask about this fee.', [
    'The offer was not signed or sent. To pay any fee within --max-fee, add --accept-fee.',
  ]);
}

// A key file may be a pipe, which can be read only once.
let signer: Signer | undefined;

/** Loads the keys, and gives a function that sends. For --dry-run it needs none, and only tries. */
export async function sender({
  client,
  options,
}: Context<WriteOptions>): Promise<(actions: Action[]) => Promise<Receipt & Partial<SendReceipt>>> {
  if (options.dryRun) return (actions) => client.dryRun(actions, options);
  at('--max-fee', () => parseFeeLimit(options.maxFee));
  const loaded = (signer ??= await loadSigner(options));
  return (actions) => client.send(actions, loaded, { ...options, onFee: (fee) => acceptsFee(fee, options) });
}

async function warnOfShortage({ client, options }: Context<WriteOptions>, actions: Action[]): Promise<void> {
  const resources = await client.checkResources(actions, options);
  if (resources.shortages.length > 0) {
    warn(
      `The node is likely to refuse this transaction for lack of resources${options.unsigned ? '' : ', unless your wallet provides them'}.`,
    );
    const wording = {
      ...COMMAND_WORDING,
      provider: '--resource-provider, on the page or with a key that the command has',
      payer:
        '--payer, and have both sign the transaction that --unsigned prints. The page can also collect both signatures',
    };
    print(adviceLines(shortageAdvice(resources, wording)), process.stderr);
  }
  if (options.payer !== undefined && !options.unsigned) {
    warn(
      "This request needs the payer's signature too, and a wallet usually signs for one account. Use the page, or --unsigned, to collect both.",
    );
  }
}

/** Standard output carries only what is to be signed, so that it can be piped. */
export async function handOver(context: Context<WriteOptions>, write: Omit<Write, 'done'>): Promise<void> {
  const { client, options, report, warned } = context;
  const { actions, json, lines = [] } = write;
  await warnOfShortage(context, actions);
  if (options.esr || options.webauth) {
    const esr = await client.signingRequest(actions, {
      ...options,
      wallet: options.esr ? 'anchor' : 'webauth',
    });
    // Not through `print`, which would break the link over lines.
    if (options.json) {
      const flags = {
        fits_qr: !warned.has('too_long_for_qr'),
        blocked_by_anchor: warned.has('blocked_by_anchor'),
      };
      report({ ...json, esr, ...flags }, []);
    } else process.stdout.write(`${esr}\n`);
  } else {
    const transaction = (await client.unsigned(actions, options)).toJSON() as object;
    printJson({ ...(options.json ? json : {}), ...transaction });
  }
  print(lines, process.stderr);
}

export const feeLine = ({ payer, total }: Fee): Line => line(`It costs ${payer} ${total}.`);

export const feeJson = ({ payer, total, charges }: Fee): object => ({ payer, total, charges });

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
  const { transactionId, confirmed, blockNumber, irreversible, scheduled, fee } = await (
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
      ...(fee && { fee: feeJson(fee) }),
    },
    [
      confirmed ? outcome : unconfirmedLine(options),
      ...lines,
      ...(fee ? [feeLine(fee)] : []),
      line(`Transaction ${transactionId}${place}`),
    ],
  );
}
