// Reviews random proposals, executes them, and checks each review against what the chain then shows.
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { Refusal } from '../../../harness/chain.js';
import { renderReview } from '../../../src/review/text/render.js';
import { clientOf } from '../../support/client.js';
import { refusingProbe } from '../../support/dry-runs.js';
import { blocking } from '../../support/providers.js';
import { ownFindings } from '../../support/review.js';
import { Tally } from '../../support/tally.js';
import { samplePlans } from './plans.js';
import { rowName, Stage } from './stage.js';

const PROPOSALS_PER_VAULT = 8;
/** Marks a finding about actions that are only data, and never run. */
const ONLY_DATA = 'stored in the data of action';

const refusalOf = (attempt) =>
  attempt.then(
    () => undefined,
    (error) => (error instanceof Refusal ? error : Promise.reject(error)),
  );

/** The rows that are shown must be exactly those that changed. */
function checkRows({ measured, rows }, before, after) {
  expect(measured, 'measured').to.equal(true);
  const changed = Object.keys({ ...before, ...after }).filter(
    (name) => !isDeepStrictEqual(before[name], after[name]),
  );
  expect(
    Object.fromEntries(
      rows.map((row) => [
        rowName(row.contract, row.table, row.scope, row.after ?? row.before),
        [row.before, row.after],
      ]),
    ),
    'the changed rows',
  ).to.deep.equal(
    Object.fromEntries(changed.map((name) => [name, [before[name] ?? null, after[name] ?? null]])),
  );
}

/** The account and the signed amount that a caution names. */
function gapIn(text) {
  const [, account, size, symbol] = /^(?:The transfers say that )?(\S+) \D+(\d+) (\w+)/.exec(text);
  return `${account} ${/ (loses|receives|less) /.test(text) ? -size : size} ${symbol}`;
}

/** Each balance must be the chain's, and must have a caution exactly if the transfers do not explain it. */
function checkBalances({ effects: { transfers, balances }, findings }, before, after) {
  const nameOf = (contract, account, balance) => rowName(contract, 'accounts', account, { balance });
  const held = (rows, name) => parseInt(rows[name]?.balance ?? 0);
  const shown = new Set();
  for (const each of balances) {
    const name = nameOf(each.contract, each.account, each.change);
    shown.add(name);
    const [old, next] = [held(before, name), held(after, name)];
    expect(
      [each.before, each.after, each.change].map((text) => parseInt(text)),
      name,
    ).to.deep.equal([old, next, next - old]);
  }
  const claimed = {};
  for (const { contract, from, to, quantity } of transfers) {
    for (const [account, sign] of [
      [from, -1],
      [to, 1],
    ]) {
      const name = nameOf(contract, account, quantity);
      claimed[name] = (claimed[name] ?? 0) + sign * parseInt(quantity);
    }
  }
  const gaps = Object.keys({ ...before, ...after, ...claimed }).flatMap((name) => {
    const [, table, account, symbol] = name.split(' ');
    const change = table === 'accounts' ? held(after, name) - held(before, name) : 0;
    expect(change === 0 || shown.has(name), `${name} is shown`).to.equal(true);
    const gap = change - (claimed[name] ?? 0);
    return gap === 0 ? [] : `${account} ${gap} ${symbol}`;
  });
  const cautions = findings.filter(
    ({ code, text }) =>
      code === 'unexplained_balance' && !text.includes(ONLY_DATA) && !text.includes('In that proposal:'),
  );
  expect(
    cautions.map(({ text }) => gapIn(text)),
    'the unexplained amounts',
  ).to.have.members(gaps);
}

/** With the decoy, the review must have the same effects, and every finding that it has without. */
async function checkDecoy(stage, plan, proposal) {
  const { world } = stage;
  const provider = {
    everything: () => world.chain.provider,
    'no probe': () => refusingProbe(world.chain.provider),
    'no dry run': () => blocking(world.chain.provider, /compute_transaction/),
  }[plan.node]();
  const twin = await stage.propose(proposal.fields.transaction.actions.slice(0, -1));
  const { client } = clientOf(world, provider);
  const [plain, decoyed] = [await client.review(twin.key), await client.review(proposal.key)];
  await twin.cancel();
  expect(decoyed.findings, 'the findings with a decoy').to.include.deep.members(ownFindings(plain));
  for (const field of ['transfers', 'balances', 'rows', 'permissions', 'links']) {
    expect(decoyed.effects[field], `the ${field} with a decoy`).to.deep.equal(plain.effects[field]);
  }
}

function checkPermissions(effects, before, after) {
  const authorities = ({ levels }) =>
    Object.fromEntries(Object.entries(levels).map(([name, { authority }]) => [name, authority]));
  const expected = authorities(before);
  for (const change of effects.permissions) {
    expect(change.before, `${change.level} before`).to.deep.equal(expected[change.level] ?? null);
    if (change.after) expected[change.level] = change.after;
    else delete expected[change.level];
  }
  expect(authorities(after), 'the permissions afterwards').to.deep.equal(expected);
  const needs = ({ links }, link) => links[link] ?? links[link.replace(/::.*/, '::')] ?? 'active';
  const last = effects.links.at(-1);
  if (last) expect(last.after).to.equal(needs(after, last.link));
  else expect(after.links).to.deep.equal(before.links);
}

function checkPowers({ findings, effects }, before, after, { levels }, tally) {
  // No node reliably lists where an account is a signer, so a review covers only the accounts that it changes.
  const touched = new Set([
    ...effects.permissions.map(({ level }) => level.split('@')[0]),
    ...effects.links.map(({ account }) => account),
  ]);
  const isTouched = (level) => touched.has(level.split('@')[0]);
  const said = (code) => findings.filter((each) => each.code === code).map(({ text }) => text);
  // Whoever controlled a new permission's parent already had that power.
  const earlier = (who, power) =>
    Math.min(
      before[`${who} ${power}`] ?? Infinity,
      levels[power]?.parent ? earlier(who, levels[power].parent) : Infinity,
    );
  const gains = Object.keys(after).filter(
    (key) => after[key] < earlier(...key.split(' ')) && !key.startsWith('everyone'),
  );
  for (const key of gains.filter((each) => isTouched(each.split(' ')[1]))) {
    const [who, power] = key.split(' ');
    const account = power.split('@')[0];
    const isAnyones = after[`anyone ${power}`] <= after[key] && gains.includes(`anyone ${power}`);
    const texts = isAnyones
      ? said('open_to_anyone')
      : said('sole_control').filter((text) => text.split(' can ')[0].includes(who));
    expect(
      texts.some((text) => text.split(' can ')[1].includes(account)),
      `a danger for ${key}`,
    ).to.equal(true);
  }
  if (gains.length > 0) tally.add('tried: a new sole power');
  if (said('open_to_anyone').length > 0) {
    expect(
      gains.some((key) => key.startsWith('anyone')),
      'a gain for anyone',
    ).to.equal(true);
  }
  const locked = Object.keys(levels).filter(
    (name) => `everyone ${name}` in before && !(`everyone ${name}` in after),
  );
  expect(
    said('locked_out')
      .map((text) => /threshold of (\S+)\./.exec(text)[1])
      .filter(isTouched),
    'who is locked out',
  ).to.have.members(locked.filter(isTouched));
  return gains;
}

export async function checkRandomReviews(chain, seed, wanted) {
  const [tally, stage] = [new Tally(), await Stage.create(chain)];
  const { client } = clientOf(stage.world);
  let reviewed = 0;
  for (let batch = 0; reviewed < wanted; batch++) {
    await stage.newVault();
    let state = await stage.permissions();
    let powers = await stage.powers(state);
    for (const plan of samplePlans(seed * 100_000 + batch, PROPOSALS_PER_VAULT)) {
      let proposal;
      const propose = async () => {
        const actions = await stage.actionsOf(plan.items);
        proposal = await stage.propose(plan.decoy ? [...actions, stage.decoy(plan, state)] : actions);
      };
      if (await refusalOf(propose())) continue;
      reviewed++;
      const setting = `Seed ${seed}, vault ${batch}: ${JSON.stringify(plan)}\nBefore: ${JSON.stringify(state)}`;
      if (plan.decoy) {
        await checkDecoy(stage, plan, proposal).catch((error) => {
          throw new Error(`${error.message}\n${setting}`, { cause: error });
        });
        tally.add(`tried: a decoy, on a node that allows ${plan.node}`);
      }
      if (plan.isApproved) await stage.approve(proposal);
      const [review, rows] = [await client.review(proposal.key), await stage.rows()];
      if (!plan.isApproved) await stage.approve(proposal);
      const { outcome, reason } = review.dry_run;
      const refusal = await refusalOf(proposal.exec());
      tally.add(
        `dry run: ${outcome === 'unknown' ? `cannot tell, as ${reason.replace(/\S+[@.]\S+/g, '…')}` : outcome}`,
      );
      for (const code of new Set(review.findings.map((each) => each.code))) tally.add(`finding: ${code}`);
      try {
        if (outcome !== 'unknown') {
          expect(refusal ? 'fails' : 'succeeds', refusal?.message ?? reason).to.equal(outcome);
        }
        if (refusal) continue;
        const next = await stage.permissions();
        const nextRows = await stage.rows();
        checkRows(review.effects, rows, nextRows);
        checkBalances(review, rows, nextRows);
        tally.add('compared: balances', review.effects.balances.length);
        tally.add('compared: rows', review.effects.rows.length);
        checkPermissions(review.effects, state, next);
        // The actions in a decoy's data add findings about changes that never happen.
        review.findings = review.findings.filter(({ text }) => !text.includes(ONLY_DATA));
        const nextPowers = isDeepStrictEqual(state, next) ? powers : await stage.powers(next);
        const gains = checkPowers(review, powers, nextPowers, next, tally);
        // The test does not try the vault as its own signer, or the one key that controls every account here.
        const isOfOthers = ({ text }) => !/^After execution, (the key|vault\w+\.\w+ )/.test(text);
        const alarms = review.findings.filter(({ code }) => code === 'sole_control').filter(isOfOthers);
        if (gains.length === 0) expect(alarms, 'a danger without a gain').to.deep.equal([]);
        [state, powers] = [next, nextPowers];
      } catch (error) {
        throw new Error(`${error.message}\n${setting}\n${renderReview(review)}`, { cause: error });
      }
    }
  }
  return { tally, reviewed };
}
