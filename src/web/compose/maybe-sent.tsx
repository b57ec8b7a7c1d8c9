// A draft that a wallet may have proposed. Its name is free again once it has run, so the chain would not refuse a second one.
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
        mood="warning"
        title={`This draft may already have been proposed, as ${sent.proposal_name} by ${sent.proposer}.`}
      >
        <p>
          You gave it to a wallet, and this page has not seen it on the chain. It may not have been sent, or
          it may have been sent and executed since. Proposing it again could then pay twice, so check the
          treasury's payments and members first.
        </p>
        <button onClick={onDismiss}>I have checked: go on with this draft</button>
      </Notice>
      <Share proposed={sent} isOnChain={false} />
    </>
  );
}
