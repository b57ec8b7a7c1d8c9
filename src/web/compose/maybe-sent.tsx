// Warns that a wallet may have proposed the draft. Execution frees the name, so the chain would not refuse a duplicate.
import { useEffect } from 'preact/hooks';
import type { JSX } from 'preact';
import { useApp, useLoad } from '../core/context.js';
import { Notice } from '../ui/basics.js';
import type { Sent } from './draft.js';
import { Share } from './preview.js';

const POLL_MS = 3000;

interface Props {
  sent: Sent;
  onProposed(sent: Sent): void;
  onDismiss(): void;
}

export function MaybeSent({ sent, onProposed, onDismiss }: Props): JSX.Element {
  const { client } = useApp();
  const { value, error, retry } = useLoad(
    async () => (await client.openHash(sent)) === sent.hash,
    [sent.hash],
  );
  useEffect(() => {
    if (value) onProposed(sent);
    const timer = value === false || error ? setTimeout(retry, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [value, error]);
  return (
    <>
      <Notice
        tone="warning"
        title={`This draft may already have been proposed, as ${sent.proposal_name} by ${sent.proposer}.`}
      >
        <p>
          You gave this draft to a wallet, but this page has not seen the proposal on the chain. The proposal
          may not have been sent, or it may have been sent and already executed. If it was executed, proposing
          it again could pay twice. Check the treasury's payments and signers before you continue.
        </p>
        <button onClick={onDismiss}>I have checked: continue with this draft</button>
      </Notice>
      <Share proposed={sent} isOnChain={false} />
    </>
  );
}
