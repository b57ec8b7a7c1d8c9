// Reviews random proposals, executes them, and holds each review to what the chain then shows.
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { Refusal } from '../../../harness/chain.js';
import { renderReview } from '../../../src/review/text/render.js';
import { clientOf } from '../../support/client.js';
import { Tally } from '../../support/tally.js';
import { samplePlans } from './plans.js';
import { Stage } from './stage.js';

const PROPOSALS_PER_VAULT = 8;

const refusalOf = (attempt) =>
  attempt.then(
    () => undefined,
    (error) => (error instanceof Refusal ? error : Promise.reject(error)),
  );

function checkTransfers({ transfers, balances }, before, after) {
  const expected = { ...before };
  for (const { from, to, quantity } of transfers) {
    expected[from] -= parseInt(quantity);
    expected[to] += parseInt(quantity);
  }
  expect(after, 'the balances by the transfers').to.deep.equal(expected);
  for (const each of balances) {
    expect(parseInt(each.change)).to.equal(after[each.account] - before[each.account]);
    if (each.change.startsWith('-')) {
      expect([each.before, each.after]).to.deep.equal(
        [before, after].map((all) => `${all[each.account]} GOLD`),
      );
    }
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
  // No node lists for sure who has an account as a member, so a review speaks for the accounts that it changes.
  const touched = new Set([
    ...effects.permissions.map(({ level }) => level.split('@')[0]),
    ...effects.links.map(({ account }) => account),
  ]);
  const isTouched = (level) => touched.has(level.split('@')[0]);
  const said = (code) => findings.filter((each) => each.code === code).map(({ text }) => text);
  // A permission that is new was within the power of whoever held its parent.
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
      .map((text) => /meet (\S+)\./.exec(text)[1])
      .filter(isTouched),
    'who is locked out',
  ).to.have.members(locked.filter(isTouched));
  return gains;
}

export async function holdReviews(chain, seed, wanted) {
  const [tally, stage] = [new Tally(), await Stage.create(chain)];
  const { client } = clientOf(stage.world);
  let reviewed = 0;
  for (let batch = 0; reviewed < wanted; batch++) {
    await stage.newVault();
    let state = await stage.permissions();
    let powers = await stage.powers(state);
    for (const plan of samplePlans(seed * 100_000 + batch, PROPOSALS_PER_VAULT)) {
      let proposal;
      if (
        await refusalOf(
          stage.actionsOf(plan).then(async (actions) => (proposal = await stage.propose(actions))),
        )
      ) {
        continue;
      }
      reviewed++;
      await stage.approve(proposal);
      const [review, balances] = [await client.review(proposal.key), await stage.balances()];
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
        checkTransfers(review.effects, balances, await stage.balances());
        checkPermissions(review.effects, state, next);
        const nextPowers = isDeepStrictEqual(state, next) ? powers : await stage.powers(next);
        const gains = checkPowers(review, powers, nextPowers, next, tally);
        // The vault as a member, and the one key that holds every account here, are not tried.
        const isOfOthers = ({ text }) => !/^Afterwards (the key|vault\w+\.\w+ )/.test(text);
        const alarms = review.findings.filter(({ code }) => code === 'sole_control').filter(isOfOthers);
        if (gains.length === 0) expect(alarms, 'a danger without a gain').to.deep.equal([]);
        [state, powers] = [next, nextPowers];
      } catch (error) {
        const setting = `Seed ${seed}, vault ${batch}: ${JSON.stringify(plan)}\nBefore: ${JSON.stringify(state)}`;
        throw new Error(`${error.message}\n${setting}\n${renderReview(review)}`, { cause: error });
      }
    }
  }
  return { tally, reviewed };
}
