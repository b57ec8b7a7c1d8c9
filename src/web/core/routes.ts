import type { ProposalId } from '../../index.js';

export interface Route {
  page: string;
  names: string[];
  /** The only part of an address that is read besides its path. */
  hash: string | null;
}

export function parseRoute(fragment: string): Route {
  const [path = '', ...query] = fragment.replace(/^#\/?/, '').split('?');
  const [page = '', ...names] = path.split('/');
  return {
    page,
    names,
    hash: new URLSearchParams(query.join('&')).get('hash')?.trim().toLowerCase() ?? null,
  };
}

export const inboxLink = (account: string): string => `#/inbox/${account}`;
export const accountLink = (account: string): string => `#/account/${account}`;

export function proposalLink({ proposer, proposal_name }: ProposalId, hash?: string): string {
  return `#/proposal/${proposer}/${proposal_name}${hash ? `?hash=${hash}` : ''}`;
}
