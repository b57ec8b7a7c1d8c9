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
export const ledgerLink = (account: string): string => `#/ledger/${account}`;
export const historyLink = (account: string): string => `#/history/${account}`;
export const setupLink = (account: string): string => `#/setup/${account}`;
export const newLink = (account: string, form: string): string => `#/new/${account}/${form}`;

export function proposalLink({ proposer, proposal_name }: ProposalId, hash?: string): string {
  return `#/proposal/${proposer}/${proposal_name}${hash ? `?hash=${hash}` : ''}`;
}
