// A vault to try proposals on. Its reports come from the chain, and use none of the review's code.
import { Transaction } from '@wharfkit/antelope';
import { deleteAuth, unlinkAuth } from '../../../harness/builders.js';
import { call } from '../../../harness/chain.js';
import { TOKEN } from '../../../harness/contracts.js';
import { letters, World } from '../../../harness/world.js';
import { declaredLevels } from '../../../src/antelope/authority/check.js';
import {
  abiAction,
  authority,
  level,
  linkAuth,
  rawAction,
  updateAuth,
} from '../../../src/antelope/builders.js';
import { deployForwarder } from '../../support/forwarder.js';
import { probe } from '../../support/probe.js';
import { deployTrickster } from '../../support/trickster.js';
import { PEOPLE, RECIPIENTS, TRICKSTERS } from './plans.js';

const LEAVES = [...PEOPLE, 'founder'];

export const rowName = (contract, table, scope, row) =>
  `${contract} ${table} ${scope} ${row.slot ?? row.balance.split(' ')[1]}`;

export class Stage {
  vaults = 0;
  names = 0;
  vault;
  team;

  constructor(
    readonly world,
    readonly strong,
    readonly weak,
    readonly tricksters,
  ) {}

  static async create(chain) {
    const world = await World.create(chain);
    await world.createAccounts(['founder', 'a1ice']);
    await world.push(
      abiAction(TOKEN.abi, world.token, 'create', world.token, {
        issuer: world.fund,
        maximum_supply: '1000000000 GOLD',
      }),
    );
    const tricksters = {};
    for (const [role, mode] of Object.entries(TRICKSTERS)) {
      tricksters[role] = await deployTrickster(world, role, mode, role.toUpperCase());
    }
    return new Stage(
      world,
      await deployForwarder(world, 'strong', true),
      await deployForwarder(world, 'weak', false),
      tricksters,
    );
  }

  /** The permission or account that plays a role. */
  named(role) {
    const [name, permission] = role.split('@');
    const account = { vault: this.vault, team: this.team }[name] ?? this.world.name(name);
    return permission ? `${account}@${permission}` : account;
  }

  /** Every second vault gives the unprivileged forwarder its eosio.code permission. */
  async newVault() {
    const { world } = this;
    const suffix = letters(this.vaults++);
    [this.vault, this.team] = await world.createAccounts([`vault${suffix}`, `team${suffix}`]);
    const set = (role, threshold, members) =>
      updateAuth(this.named(role), this.authority({ threshold, members }));
    const board = ['alice', 'bob', 'carol'].map((name) => [name, 1]);
    const grant = this.vaults % 2 ? [['weak@eosio.code', 2]] : [];
    await world.push(
      abiAction(TOKEN.abi, world.token, 'issue', world.fund, {
        to: world.fund,
        quantity: '100 GOLD',
        memo: suffix,
      }),
      abiAction(TOKEN.abi, world.token, 'transfer', world.fund, {
        from: world.fund,
        to: this.vault,
        quantity: '100 GOLD',
        memo: '',
      }),
      ...Object.values(this.tricksters).map(({ mint }) => mint(100, this.vault)),
      set('team@active', 2, board),
      set('team@owner', 1, [['founder', 1]]),
      set('vault@board', 2, board),
      set('vault@ops', 1, [['dave', 1]]),
      set('vault@active', 2, [...board, ...grant]),
      set('vault@owner', 1, [['founder', 1]]),
    );
  }

  authority({ threshold, members, wait = [], hasWait = false }) {
    return authority(
      threshold,
      Object.fromEntries(members.map(([role, weight]) => [this.named(role), weight])),
      hasWait ? [wait] : [],
    );
  }

  operation({ operation, byOwner }) {
    const {
      vault,
      world: { token },
    } = this;
    const signed = ({ account, name, data }, least, actor = vault) =>
      rawAction(String(account), String(name), byOwner ? `${actor}@owner` : least, data);
    if (operation.kind === 'transfer') {
      const data = {
        from: vault,
        to: this.named(operation.to),
        quantity: `${operation.amount} GOLD`,
        memo: '',
      };
      return signed(abiAction(TOKEN.abi, token, 'transfer', vault, data), vault);
    }
    if (operation.kind === 'trick') return signed(this.trick(operation), vault);
    if (operation.kind === 'update') {
      const target = this.named(operation.level);
      return signed(updateAuth(target, this.authority(operation.auth)), target, level(target).actor);
    }
    if (operation.kind === 'delete') {
      return signed(deleteAuth(`${vault}@${operation.name}`), `${vault}@${operation.name}`);
    }
    return signed(
      operation.kind === 'link'
        ? linkAuth(`${vault}@${operation.name}`, token, operation.action)
        : unlinkAuth(vault, token, operation.action),
      vault,
    );
  }

  trick({ contract, verb, to, amount, scope, keeper }) {
    const trickster = this.tricksters[contract];
    if (verb === 'transfer') return trickster.transfer(amount, this.named(to), this.vault);
    if (verb === 'keep') {
      return trickster.keep(scope === 'own' ? trickster.account : this.named(scope), 'main', keeper);
    }
    return trickster[verb]?.(amount, this.vault) ?? trickster.call(verb);
  }

  /** An action whose data contains the reverse of each direct transfer and permission change. */
  decoy({ items, decoy }, { levels }) {
    const { vault, world } = this;
    const undoing = items.flatMap(({ operation }) => {
      if (operation.kind === 'transfer') {
        const from = this.named(operation.to);
        return abiAction(TOKEN.abi, world.token, 'transfer', from, {
          from,
          to: vault,
          quantity: `${operation.amount} GOLD`,
          memo: '',
        });
      }
      const earlier = operation.kind === 'update' && levels[this.named(operation.level)]?.authority;
      if (!earlier) return [];
      const members = Object.fromEntries(earlier.accounts.map(({ level, weight }) => [level, weight]));
      const waits = earlier.waits.map(({ seconds, weight }) => [seconds, weight]);
      return updateAuth(this.named(operation.level), authority(earlier.threshold, members, waits));
    });
    const held = [...undoing, this.tricksters.shop.mint(100, vault)];
    if (decoy === 'wrapper') return this.tricksters.idle.decoy(held, `${vault}@owner`);
    const { account, name, data } = this.weak.holding(held[0]);
    return rawAction(String(account), String(name), `${vault}@owner`, data);
  }

  async propose(actions) {
    return this.world.propose({
      name: letters(this.names++, 4),
      requested: declaredLevels(actions),
      actions,
    });
  }

  async actionsOf(plan) {
    const actions = [];
    for (const item of plan) {
      const operation = this.operation(item);
      const { route } = item;
      if (route === 'nested' || route === 'unbound') {
        const inner = await this.propose([operation]);
        const hash = route === 'nested' ? inner.hash : undefined;
        actions.push(inner.approveAction(inner.fields.requested[0], hash), inner.execAction(this.vault));
      } else if (route === 'direct') actions.push(operation);
      else {
        actions.push(
          route === 'typed'
            ? this.strong.typed(operation, this.vault)
            : this[route].opaque(operation, this.vault),
        );
      }
    }
    return actions;
  }

  /** A privileged contract sends the approvals, so that a locked vault can still be tested. */
  approve(proposal) {
    return this.world.push(
      ...proposal.fields.requested.map((each) =>
        this.strong.opaque(proposal.approveAction(each), this.strong.account),
      ),
    );
  }

  /** Every row that a proposal here can change, as the node decodes it, by `CONTRACT TABLE SCOPE KEY`. */
  async rows() {
    const { chain, token, dave } = this.world;
    const holders = [this.vault, ...RECIPIENTS.map((role) => this.named(role))];
    const tricksters = Object.values(this.tricksters).map(({ account }) => account);
    const queries = [
      ...[token, ...tricksters].flatMap((code) =>
        holders.map((scope) => ({ code, table: 'accounts', scope })),
      ),
      ...tricksters.flatMap((code) =>
        [code, this.vault, dave].map((scope) => ({ code, table: 'keepers', scope })),
      ),
    ];
    const entries = queries.map(async (query) => {
      const { rows } = await call(chain.provider, 'get_table_rows', { ...query, json: true });
      return rows.map((row) => [rowName(query.code, query.table, query.scope, row), row]);
    });
    return Object.fromEntries((await Promise.all(entries)).flat());
  }

  /** Each permission's parent and authority, and each link's permission. */
  async permissions() {
    const [levels, links] = [{}, {}];
    for (const account_name of [this.vault, this.team]) {
      const account = await call(this.world.chain.provider, 'get_account', { account_name });
      const addLinks = (list = [], name) =>
        list.forEach((link) => (links[`${link.account}::${link.action ?? ''}`] = name));
      addLinks(account.eosio_any_linked_actions, 'eosio.any');
      for (const { perm_name, parent, required_auth: auth, linked_actions } of account.permissions) {
        addLinks(linked_actions, perm_name);
        const accounts = auth.accounts.map(({ permission: { actor, permission }, weight }) => ({
          level: `${actor}@${permission}`,
          weight,
        }));
        const waits = auth.waits.map(({ wait_sec, weight }) => ({ seconds: wait_sec, weight }));
        levels[`${account_name}@${perm_name}`] = {
          parent: parent && `${account_name}@${parent}`,
          authority: { threshold: auth.threshold, keys: [], accounts, waits },
        };
      }
    }
    return { levels, links };
  }

  /** The principals to try, with the permissions that each can sign as. */
  principals() {
    const own = (role) => ['owner', 'active', 'msig'].map((name) => this.named(`${role}@${name}`));
    const code = this.named('weak@eosio.code');
    const alone = Object.fromEntries([...LEAVES, 'team'].map((role) => [this.named(role), own(role)]));
    return { anyone: [], [this.weak.account]: [code], ...alone, everyone: [code, ...LEAVES.flatMap(own)] };
  }

  /** Asks the chain's own check. Gives each of `PRINCIPAL POWER` the shortest delay with which it passes. */
  async powers({ levels }) {
    const delays = [
      0,
      ...new Set(
        Object.values(levels).flatMap(({ authority }) => authority.waits.map(({ seconds }) => seconds)),
      ),
    ].sort((a, b) => a - b);
    const accepts = async (questions) => {
      const actions = questions.map(([action, offer, delay_sec]) =>
        probe(this.strong.account).check(
          Transaction.from({
            expiration: 0,
            ref_block_num: 0,
            ref_block_prefix: 0,
            delay_sec,
            actions: [action],
          }),
          offer,
        ),
      );
      return (await this.world.push(...actions)).map(({ return_value_hex_data: answer }) => answer === '01');
    };
    const names = Object.keys(levels);
    const calls = names
      .filter((name) => name.startsWith(`${this.vault}@`))
      .flatMap((name) => ['transfer', 'issue'].map((verb) => ({ name, verb })));
    const maySign = await accepts(
      calls.map(({ name, verb }) => [rawAction(this.world.token, verb, name), [name], 0]),
    );
    const callsOf = (signer) =>
      calls.filter(({ name }, i) => name === signer && maySign[i]).map(({ verb }) => `${this.vault}@${verb}`);
    const ownChange = Object.fromEntries(
      names.map((name) => [name, rawAction('eosio', 'deleteauth', name, deleteAuth(name).data)]),
    );

    const trials = Object.entries(this.principals()).flatMap(([who, offer]) =>
      names
        .filter((name) => !name.startsWith(`${who}@`))
        .flatMap((name) => delays.map((delay) => ({ who, offer, name, delay }))),
    );
    const answers = await accepts(trials.map(({ offer, name, delay }) => [ownChange[name], offer, delay]));
    const powers = {};
    const isAbove = (name, other) =>
      other === name || (levels[other].parent && isAbove(name, levels[other].parent));
    for (const { who, name, delay } of trials.filter((_, i) => answers[i])) {
      const gives =
        who === 'everyone' ? [name] : [...names.filter((other) => isAbove(name, other)), ...callsOf(name)];
      for (const power of gives) {
        powers[`${who} ${power}`] = Math.min(delay, powers[`${who} ${power}`] ?? Infinity);
      }
    }
    return powers;
  }
}
