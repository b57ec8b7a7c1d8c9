import { badInput } from '../../../antelope/errors.js';
import { parseInfo } from '../../../chain/answers.js';
import { Fault } from '../../../chain/endpoint.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import { chainTitle } from '../../../chain/known-chains.js';
import type { ChainView } from '../../../chain/view.js';
import { hyperion } from './hyperion.js';
import { readHealth } from './hyperion-health.js';
import type { HistorySource } from './source.js';
import { traceApi } from './trace-api.js';

/** The server is there, and does not know the call. */
function unlessUnknown(error: unknown): undefined {
  if (error instanceof Fault && (error.isUnsupported || error.response?.status === 200)) return undefined;
  throw error;
}

/** Tells by asking which kind of source it is. */
export async function openHistory(
  view: ChainView,
  endpoint: Endpoint,
  contract: string,
): Promise<HistorySource> {
  const [info, theirs] = await Promise.all([
    view.info(),
    endpoint.call('/v1/chain/get_info', {}, parseInfo).catch(() => readHealth(endpoint)),
  ]);
  if (theirs.chainId && theirs.chainId !== info.chainId) {
    throw badInput(
      'wrong_chain',
      `${endpoint.title} serves the chain ${chainTitle(theirs.chainId)}, not ${chainTitle(info.chainId)}.`,
    );
  }
  const source =
    (await hyperion(view, endpoint, contract).catch(unlessUnknown)) ??
    (await traceApi(endpoint, contract, info).catch(unlessUnknown));
  if (source) return source;
  throw badInput('no_history', `${endpoint.title} is neither a Hyperion nor a node with the trace API.`, [
    'A node serves that with the plugin eosio::trace_api_plugin.',
  ]);
}
