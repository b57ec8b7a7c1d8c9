// Shared by the subcommands that make a transaction. It is sent, dry-run, or printed as JSON or as a signing request.
import type { Action } from '@wharfkit/antelope';
import type { Fee, Receipt, ResourceCheck, SendOptions, SendReceipt, Signer } from '../index.js';
import { at, badInput, line, parseFeeLimit, shortageAdvice } from '../internal.js';
import type { Line } from '../internal.js';
import type { Context } from './context.js';
import { loadSigner } from './keys.js';
import { adviceLines, canAsk, confirm, print, printJson, warn } from './terminal.js';
import { commandWording } from './wording.js';

export interface DeliveryOptions extends SendOptions {
  dryRun?: boolean;
  unsigned?: boolean;
  esr?: boolean;
  webauth?: boolean;
  acceptFee?: boolean;
  keyFile?: string;
  walletUrl?: string;
}

export interface Delivery {
  actions: Action[];
  /** The message to print once the transaction is in a block. */
  done: string;
  /** The message to print instead if an `exec` has only scheduled its transaction. */
  scheduled?: string;
  /** Extra fields for the JSON result. */
  json?: object;
  /** Extra lines for the text result. */
  lines?: Line[];
}

export function scheduledWords(name: string): string {
  return `${name} is scheduled, but has not run yet. It can still fail in a later block, so check that it took effect.`;
}

export function isSignedElsewhere({ unsigned, esr, webauth }: DeliveryOptions): boolean {
  return Boolean(unsigned || esr || webauth);
}

async function acceptsFee({ payer, total, charges }: Fee, { acceptFee }: DeliveryOptions): Promise<boolean> {
  const heading = line(`The resource provider asks ${payer} to pay ${total}:`, 0, 'warning');
  print([heading, ...charges.map(({ text }) => line(text, 1))], process.stderr);
  if (acceptFee) return true;
  if (canAsk()) return confirm('Pay this fee?', [], '');
  throw badInput('usage', 'The fee needs your confirmation, but there is no terminal to ask on.', [
    'Nothing was signed or sent. To pay any fee up to --max-fee without being asked, add --accept-fee.',
  ]);
}

// A key file may be a pipe, which can be read only once.
let signer: Signer | undefined;

/** Loads the keys, and returns a function that sends actions. With --dry-run it loads no keys, and only simulates. */
export async function prepareSender({
  client,
  options,
}: Context<DeliveryOptions>): Promise<(actions: Action[]) => Promise<Receipt & Partial<SendReceipt>>> {
  if (options.dryRun) return (actions) => client.dryRun(actions, options);
  at('--max-fee', () => parseFeeLimit(options.maxFee));
  const loaded = (signer ??= await loadSigner(options));
  return (actions) => client.send(actions, loaded, { ...options, onFee: (fee) => acceptsFee(fee, options) });
}

function warnOfShortage(resources: ResourceCheck, options: DeliveryOptions): void {
  if (resources.shortages.length > 0) {
    warn(
      `The node is likely to refuse this transaction for lack of resources${options.unsigned ? '' : ', unless your wallet provides them'}.`,
    );
    const wording = {
      ...commandWording(),
      provider: '--resource-provider (only with `cyber-msig web`, or when the command signs with your key)',
      payer: '--payer (to collect both signatures, use --unsigned or the web page)',
    };
    print(adviceLines(shortageAdvice(resources, wording)), process.stderr);
  }
  if (options.payer !== undefined && !options.unsigned) {
    warn(
      "This signing request needs the payer's signature too, but a wallet usually signs for only one account. To collect both signatures, use --unsigned or the web page.",
    );
  }
}

/** Standard output carries only what is to be signed, so that it can be piped. */
export async function printForSigning(
  context: Context<DeliveryOptions>,
  delivery: Omit<Delivery, 'done'>,
): Promise<void> {
  const { client, options, report, warned } = context;
  const { actions, json, lines = [] } = delivery;
  const handover = await client.handover(actions, options);
  warnOfShortage(await handover.resources(), options);
  if (options.esr || options.webauth) {
    const esr = await handover.signingRequest(options.esr ? 'anchor' : 'webauth');
    // `print` would wrap the link over several lines.
    if (options.json) {
      const flags = {
        fits_qr: !warned.has('too_long_for_qr'),
        blocked_by_anchor: warned.has('blocked_by_anchor'),
      };
      report({ ...json, esr, ...flags }, []);
    } else process.stdout.write(`${esr}\n`);
  } else {
    const transaction = (await handover.unsigned()).toJSON() as object;
    printJson({ ...(options.json ? json : {}), ...transaction });
  }
  print(lines, process.stderr);
}

export const feeLine = ({ payer, total }: Fee): Line => line(`The fee is ${total}, charged to ${payer}.`);

export const feeJson = ({ payer, total, charges }: Fee): object => ({ payer, total, charges });

export function unconfirmedLine({ wait }: DeliveryOptions): Line {
  const cause = wait === 'none' ? 'you gave --wait none' : 'the node cannot report whether it is in a block';
  return line(
    `The transaction was sent, but is not confirmed, because ${cause}. Look up its id to see whether it ran.`,
    0,
    'warning',
  );
}

export async function deliver(context: Context<DeliveryOptions>, delivery: Delivery): Promise<void> {
  const { options, report } = context;
  if (isSignedElsewhere(options)) return printForSigning(context, delivery);
  const { actions, done, json, lines = [] } = delivery;
  const { transactionId, confirmed, blockNumber, irreversible, scheduled, fee } = await (
    await prepareSender(context)
  )(actions);
  if (options.dryRun) {
    return report({ ...json, dry_run: true }, [
      line('The dry run succeeded. Nothing was sent.', 0, 'good'),
      ...lines,
    ]);
  }

  const outcome = scheduled ? line(delivery.scheduled ?? done, 0, 'warning') : line(done, 0, 'good');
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
