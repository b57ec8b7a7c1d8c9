import { expect } from 'chai';
import { formatDuration, formatRelative, parseDuration, parseTime } from '../../src/antelope/time.js';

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

  it('print as durations that read back the same', () => {
    for (const seconds of [0, 1, 60, 3599, 86_400, 90_061, 2 ** 32 - 1]) {
      expect(parseDuration(formatDuration(seconds))).to.equal(seconds);
    }
    expect([formatRelative(90_061_000, 0), formatRelative(0, 300_000)]).to.deep.equal(['in 1d 1h', '5m ago']);
  });
});
