// npm run node: leaves a practice chain running on loopback, for people who follow the guides.
import { parseArgs } from 'node:util';
import { PRACTICE_ACCOUNTS, startPracticeChain } from '../harness/practice-chain.js';

const { port } = parseArgs({ options: { port: { type: 'string', default: '8888' } } }).values;
if (!/^\d{1,5}$/.test(port) || Number(port) > 65535) {
  console.error('--port takes a number up to 65535, or 0 for any free port.');
  process.exit(2);
}

try {
  const { shellSetup } = await startPracticeChain(Number(port));
  console.log(`A practice chain is running, with these accounts:

${PRACTICE_ACCOUNTS}

Ctrl-C stops the chain, and deletes it with its keys and its working folder.
To use it, paste these four lines into a second terminal:

${shellSetup}`);
  setInterval(() => {}, 2 ** 30);
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  console.error(
    code === 'EADDRINUSE'
      ? `Port ${port} is already in use. To use any free port, run: npm run node -- --port 0`
      : message,
  );
  process.exit(1);
}
