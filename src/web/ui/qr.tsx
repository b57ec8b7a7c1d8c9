import type { JSX } from 'preact';
import { encode } from 'uqr';

const CAPACITY = 2953;

export function Qr({ text }: { text: string }): JSX.Element {
  if (text.length > CAPACITY) {
    return (
      <p>This signing request is too long for a QR code. Open its link on the device that has the wallet.</p>
    );
  }
  const { data, size } = encode(text, { ecc: 'L', border: 3 });
  const path = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
    .join('');
  return (
    <svg
      class="qr"
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label="QR code of the signing request"
      shape-rendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}
