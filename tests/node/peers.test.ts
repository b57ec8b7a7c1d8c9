import { behavesLikeEosioMsig } from '../contract/compatible.js';
import { describePeers } from '../support/peers.js';

describePeers('what we call compatible, held against', (peer) => behavesLikeEosioMsig(peer.contract, peer));
