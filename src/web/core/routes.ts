import type { ProposalId } from '../../index.js';

export interface Route {
  page: string;
  names: string[];
  /** The `hash` query parameter. The page ignores all other parameters. */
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

export const inboxHref = (account: string): string => `#/inbox/${account}`;
export const accountHref = (account: string): string => `#/account/${account}`;
export const ledgerHref = (account: string): string => `#/ledger/${account}`;
export const historyHref = (account: string): string => `#/history/${account}`;
export const setupHref = (account: string): string => `#/setup/${account}`;
export const newHref = (account: string, form: string): string => `#/new/${account}/${form}`;

export function proposalHref({ proposer, proposal_name }: ProposalId, hash?: string): string {
  return `#/proposal/${proposer}/${proposal_name}${hash ? `?hash=${hash}` : ''}`;
}
