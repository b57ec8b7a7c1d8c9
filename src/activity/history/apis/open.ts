import { badInput } from '../../../antelope/errors.js';
import { parseInfo } from '../../../chain/answers.js';
import { EndpointError } from '../../../chain/endpoint.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import { chainTitle } from '../../../chain/known-chains.js';
import type { ChainView } from '../../../chain/view.js';
import { hyperion } from './hyperion.js';
import { readHealth } from './hyperion-health.js';
import type { HistoryApi } from './history-api.js';
import { traceApi } from './trace-api.js';

/** Ignores an error which means that the server is up but does not support the call. Throws any other error. */
function ignoreUnsupported(error: unknown): undefined {
  if (error instanceof EndpointError && (error.isUnsupported || error.response?.status === 200)) {
    return undefined;
  }
  throw error;
}

/** Finds out which kind of history API the server is, by trying each kind. */
export async function openHistory(
  view: ChainView,
  endpoint: Endpoint,
  contract: string,
): Promise<HistoryApi> {
  const [info, theirs] = await Promise.all([
    view.info(),
    endpoint.call('/v1/chain/get_info', {}, parseInfo).catch(() => readHealth(endpoint)),
  ]);
  if (theirs.chainId && theirs.chainId !== info.chainId) {
    throw badInput(
      'wrong_chain',
      `${endpoint.title} serves the chain ${chainTitle(theirs.chainId)}, not ${chainTitle(info.chainId)}. Use a history API for the same chain as the node.`,
    );
  }
  const api =
    (await hyperion(view, endpoint, contract).catch(ignoreUnsupported)) ??
    (await traceApi(endpoint, contract, info).catch(ignoreUnsupported));
  if (api) return api;
  throw badInput(
    'no_history',
    `${endpoint.title} is neither a Hyperion server nor a node with the trace API.`,
    ['Check its address. A node serves the trace API only if it runs the plugin eosio::trace_api_plugin.'],
  );
}
