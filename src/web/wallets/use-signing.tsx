// Tracks who is connected, and shows the wallet and signing dialogs.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import { NodeError } from '../../index.js';
import type { MsigClient } from '../../index.js';
import type { AppState } from '../core/context.js';
import type { Identity, Outcome, TransactionPlan } from '../core/signing.js';
import { chainKey, remember, remembered } from '../core/storage.js';
import type { Setup } from '../setup.js';
import { Attempt } from './attempt.js';
import type { Stage, AttemptContext } from './attempt.js';
import { WalletChooser } from './chooser.js';
import type { Prompt } from './prompt.js';
import { demoIdentity, elsewhereIdentity, Sessions } from './sessions.js';
import { SigningDialog } from './signing.js';

type Signing = Pick<AppState, 'identity' | 'chooseWallet' | 'requestSignature'> & {
  choose(identity: Identity | undefined): void;
  dialogs: JSX.Element;
};

export function useSigning(setup: Setup, client: MsigClient): Signing {
  const [first] = setup.served?.signers ?? [];
  // Signing elsewhere has no session, so the choice is stored. Otherwise a reload would restore the previous wallet.
  const elsewhere = chainKey(setup, 'signs elsewhere');
  const [identity, setIdentity] = useState(() => {
    const level = remembered(elsewhere);
    return first !== undefined ? demoIdentity(first) : level ? elsewhereIdentity(level) : undefined;
  });
  function choose(chosen: Identity | undefined): void {
    remember(elsewhere, chosen && !chosen.wallet ? chosen.level : '');
    setIdentity(chosen);
  }
  const [isChoosing, setChoosing] = useState(false);
  const [prompt, setPrompt] = useState<Prompt>();
  const [shown, setShown] = useState<{ plan: TransactionPlan; stage: Stage }>();
  const current = useRef<AbortController | undefined>(undefined);
  const kept = useRef<Sessions | undefined>(undefined);
  const sessions = async () => (kept.current ??= new Sessions(setup, await client.chainId(), setPrompt));
  useEffect(() => {
    // Errors are ignored here, because each view reports a node that is down.
    if (first === undefined) {
      void sessions()
        .then((all) => all.restore())
        .then(
          (last) => setIdentity((chosen) => chosen ?? last),
          () => {},
        );
    }
  }, []);

  function close(): void {
    prompt?.cancel();
    current.current?.abort();
    current.current = undefined;
    setPrompt(undefined);
    setShown(undefined);
    setChoosing(false);
  }

  async function requestSignature(plan: TransactionPlan): Promise<Outcome> {
    if (!identity || current.current) return 'failed';
    const { signal: closed } = (current.current = new AbortController());
    let [wasSent, isInWallet] = [false, false];
    const show = (stage: Stage) => {
      wasSent = stage.name === 'sending' || (wasSent && stage.name === 'checking');
      isInWallet = stage.name === 'signing';
      // One transaction can need two wallets, and each has its own prompt.
      if (stage.name !== 'signing') setPrompt(undefined);
      setShown({ plan, stage });
    };
    const walletFor: AttemptContext['walletFor'] = async (kind, level) =>
      (await sessions()).requestWallet(kind, level);
    const attempt = new Attempt({ client, setup, identity, walletFor, show, closed }, plan);
    const stage = await attempt.run();
    // Anchor sends a transaction itself if its user accepts a fee, so a transaction that reached Anchor may have run.
    const mayHaveRun =
      (wasSent && stage.name === 'failed' && stage.error instanceof NodeError) ||
      (isInWallet && identity.kind === 'anchor');
    // If the transaction was sent, its result is shown even though the user closed the dialog.
    if (!closed.aborted || wasSent) show(stage);
    if (stage.name === 'sent') return stage.receipt.confirmed && !stage.receipt.scheduled ? 'done' : 'unsure';
    if (stage.name !== 'elsewhere') return mayHaveRun ? 'unsure' : 'failed';
    if (!(await attempt.hasLanded(stage))) return 'unsure';
    if (!closed.aborted) close();
    return 'landed';
  }

  const dialogs = (
    <>
      {isChoosing && (
        <WalletChooser
          current={identity}
          prompt={prompt}
          sessions={sessions}
          onChoice={(chosen) => (choose(chosen), close())}
          onClose={close}
        />
      )}
      {shown && <SigningDialog {...shown} prompt={prompt} onClose={close} />}
    </>
  );
  return { identity, choose, chooseWallet: () => setChoosing(true), requestSignature, dialogs };
}
