// The page that the package carries, and what its server tells it.
import { readFileSync } from 'node:fs';

export function pageFile(): Buffer {
  return readFileSync(new URL('../../dist/web/cyber-msig.html', import.meta.url));
}
