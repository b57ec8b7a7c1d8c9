import { PrivateKey } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { Refusal } from '../../harness/chain.js';
import type { ActionTrace, Chain } from '../../harness/chain.js';
import type { Mode } from '../../src/emulator/context.js';
import { Emulator } from '../../src/emulator/emulator.js';
import { ChainException } from '../../src/emulator/errors.js';
import { EmulatorProvider, traceJson } from '../../src/emulator/provider.js';

/** Gives the emulator a public key instead of a signature, which saves the time of signing in every step. */
export class EmulatedChain implements Chain {
  readonly key = PrivateKey.generate('K1');
  private readonly publicKey = String(this.key.toPublic());
  readonly emulator = new Emulator(this.publicKey, Date.UTC(2030, 0, 1));
  readonly provider = new EmulatorProvider(this.emulator);

  async push(actions: Action[], key?: PrivateKey): Promise<ActionTrace[]> {
    return this.transact(actions, [key ? String(key.toPublic()) : this.publicKey], 'write');
  }

  async readOnly(action: Action): Promise<ActionTrace[]> {
    return this.transact([action], [], 'read-only');
  }

  async dryRun(action: Action): Promise<ActionTrace[]> {
    return this.transact([action], [], 'dry-run');
  }

  async now(): Promise<number> {
    return this.emulator.time;
  }

  async wait(milliseconds: number): Promise<void> {
    this.emulator.advance(milliseconds);
  }

  private transact(actions: Action[], keys: string[], mode: Mode): ActionTrace[] {
    try {
      return this.emulator.transact(actions, keys, mode).map(traceJson);
    } catch (error) {
      throw error instanceof ChainException ? new Refusal(error.exception, error.message) : error;
    }
  }
}
