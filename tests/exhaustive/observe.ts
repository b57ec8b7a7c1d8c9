// Converts the machine's rows to the model's format, and decides which states are equivalent.
import { CONTRACT, levelAt, sha256, textOf } from './machine.js';
import { ACCOUNTS, KEY, PROPOSER, STATUS } from './worlds.js';

const OVERHEAD = 112;

const timeAt = (bytes, at) => Number(bytes.readBigUInt64LE(at)) / 1000;

function proposalIn({ data }) {
  const end = 9 + data[8];
  return {
    hash: sha256(data.subarray(9, end)).toString('hex'),
    column: data[end] ? timeAt(data, end + 1) : null,
    description: '',
  };
}

function approvalsIn({ data }) {
  const listAt = (start) =>
    Array.from({ length: data[start] }, (_, i) => ({
      level: levelAt(data, start + 1 + 24 * i),
      time: timeAt(data, start + 17 + 24 * i),
    }));
  return { requested: listAt(9), provided: listAt(10 + 24 * data[9]) };
}

function statusIn(data) {
  const counts = data.length - 12;
  return {
    state: textOf(data.readBigUInt64LE(0)),
    hash: data.toString('hex', 8, 40),
    expiration: data.readUInt32LE(40),
    earliest: data[44] ? timeAt(data, 45) : null,
    approved: data.readUInt32LE(counts),
    invalidated: data.readUInt32LE(counts + 4),
    outstanding: data.readUInt32LE(counts + 8),
  };
}

export function observe(machine, rows, now, authorizes) {
  const seen = {
    proposals: {},
    statuses: {},
    sizes: {},
    invalidations: {},
    ram: Object.fromEntries(ACCOUNTS.map((account) => [account, 0])),
  };
  const tables = new Set();
  for (const [key, row] of rows) {
    const [table, scope, name] = key.split(' ');
    // Whoever stores a table's first row pays for the table.
    seen.ram[row.payer] += row.data.length + OVERHEAD * (tables.has(table) ? 1 : 2);
    tables.add(table);
    if (table === 'invals' && scope === CONTRACT) seen.invalidations[name] = timeAt(row.data, 8);
  }
  const [proposal, approvals] = ['proposal', 'approvals2'].map((table) =>
    rows.get(`${table} ${PROPOSER} pay`),
  );
  if (proposal || approvals) {
    seen.proposals[KEY] = { ...(proposal && proposalIn(proposal)), ...(approvals && approvalsIn(approvals)) };
    seen.sizes[KEY] = [proposal?.data.length, approvals?.data.length];
    const { error, returned } = machine.apply(rows, now, authorizes, STATUS);
    seen.statuses[KEY] = error ?? statusIn(returned);
  }
  return seen;
}

/** Returns the same text for states that no move can tell apart. docs/design/testing.md explains why that is safe. */
export function fingerprint({ seen, model }, { delays, authorities }) {
  const { now } = model;
  // All ages beyond the longest delay are equivalent.
  const horizon = Math.max(1, Math.max(...delays) * 1000);
  const parts = [authorities.indexOf(Object.values(model.authorities)[0]), now % 1000];
  for (const account of ACCOUNTS) {
    parts.push(account in seen.invalidations ? Math.min(1, now - seen.invalidations[account]) : '');
  }
  const proposal = seen.proposals[KEY];
  if (!proposal) return parts.join();

  const { column, requested, provided } = proposal;
  const { state, expiration } = seen.statuses[KEY];
  parts.push(
    model.proposals[KEY].which,
    state,
    Math.max(-1, expiration - Math.floor(now / 1000)),
    column === null ? '' : column > now,
  );
  parts.push(...requested.map(({ level, time }) => level[0] + Number(time > 0)).sort());
  for (const { level, time } of provided) {
    const older = provided.filter((other) => other.time < time).length;
    parts.push(
      level[0],
      Math.min(horizon, now - time),
      older,
      time > (seen.invalidations[level.split('@')[0]] ?? 0),
    );
  }
  return parts.join();
}
