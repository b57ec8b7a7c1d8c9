// The web page that ships in the package.
import { readFileSync } from 'node:fs';

export function pageFile(): Buffer {
  return readFileSync(new URL('../../dist/web/cyber-msig.html', import.meta.url));
}
