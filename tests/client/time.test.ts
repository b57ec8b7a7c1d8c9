import { expect } from 'chai';
import {
  formatDuration,
  formatRelative,
  parseDate,
  parseDuration,
  parseTime,
} from '../../src/antelope/time.js';
import { errorOf, errorText } from '../support/client.js';

describe('times', () => {
  it('are read as UTC unless they say otherwise', () => {
    const noon = Date.UTC(2027, 3, 3, 12);
    for (const text of [
      '2027-04-03T12:00',
      '2027-04-03 12:00:00',
      ' 2027-04-03t12:00:00.000z ',
      '2027-04-03T14:30+02:30',
      '2027-04-03T07:00-05',
    ]) {
      expect(parseTime(text, 0), text).to.equal(noon);
    }
    expect(parseTime('2027-04-03', 0)).to.equal(Date.UTC(2027, 3, 3));
    expect(parseTime('90m', noon)).to.equal(noon + 5_400_000);
  });

  it('are refused where they could be misread', () => {
    expect(() => parseTime('03/04/2027', 0)).to.throw('ambiguous');
    expect(() => parseTime('31/12/2026', 0)).to.throw('not an ISO date');
    expect(() => parseTime('3.4.27', 0)).to.throw('ambiguous');
    for (const text of ['2027-02-30', '2027-13-01', '2027-04-03T24:00']) {
      expect(() => parseTime(text, 0)).to.throw('exists');
    }
    for (const text of ['7', '1M', '1y']) expect(() => parseTime(text, 0), text).to.throw('not a duration');
    for (const text of ['', '-1d', '1.5h', 'tomorrow', '2027-04-03T12:00 EST']) {
      expect(() => parseTime(text, 0), text).to.throw();
    }
  });

  it('that cannot be parsed get advice that works for both an expiration and the start of a search', async () => {
    const { advice } = await errorOf(() => parseTime('yesterday', 0), 'input');
    const text = advice.join(' ');
    // Any sample date would be in the past for an expiration, or in the future for a search.
    expect(text).to.include('YYYY-MM-DDThh:mm').and.not.match(/\d{4}/);
    expect(text.match(/\b\d+[smhdw]\b/g).map(parseDuration)).to.have.length(5);
  });

  it('get no advice to use a duration where only a date is allowed', async () => {
    expect(await errorText(() => parseDate('7d'), 'input'))
      .to.include('YYYY-MM-DD')
      .and.not.include('duration');
  });

  it('are formatted as durations that parse back to the same value', () => {
    for (const seconds of [0, 1, 60, 3599, 86_400, 90_061, 2 ** 32 - 1]) {
      expect(parseDuration(formatDuration(seconds))).to.equal(seconds);
    }
    expect([formatRelative(90_061_000, 0), formatRelative(0, 300_000)]).to.deep.equal(['in 1d 1h', '5m ago']);
  });
});
