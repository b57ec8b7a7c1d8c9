import { MSIG } from '../../harness/contracts.js';
import { behavesLikeEosioMsig } from './compatible.js';

describe('cyber.msig, where it is like eosio.msig', () => behavesLikeEosioMsig(MSIG));
