import { expect, test } from 'vitest';
import { dateOrderIn, secondsIn } from './dates';

test.each([
  ['2020-03-05', '2020-03-05T00:00Z'],
  ['2020/3/5 14:07', '2020-03-05T14:07Z'],
  ['2020-03-05T14:07:09.25Z', '2020-03-05T14:07:09.25Z'],
  ['2020-03-05 14:07:09+01:30', '2020-03-05T12:37:09Z'],
  ['20200305', '2020-03-05T00:00Z'],
  ['2020-03', '2020-03-01T00:00Z'],
  ['05.03.2020', '2020-03-05T00:00Z'],
  ['5/3/20 12:30 AM', '2020-03-05T00:30Z'],
  ['Thu, 5 Mar 2020 2:07 p.m.', '2020-03-05T14:07Z'],
  ['March 5th, 2020', '2020-03-05T00:00Z'],
  ['5. März 2020', '2020-03-05T00:00Z'],
  ['5 de marzo de 2020', '2020-03-05T00:00Z'],
  ['05-Mar-20', '2020-03-05T00:00Z'],
  ['Mar-58', '1958-03-01T00:00Z'],
  ['0850-01-01', '0850-01-01T00:00Z'],
  ['01:02:03', '1970-01-01T01:02:03Z'],
])('%s is %s', (cell, iso) => expect(secondsIn(cell, 'day-first')).toBe(Date.parse(iso) / 1000));

test.each(['2021-02-29', '2020-13-01', '3.5', '2020', '1e5', '12:61', 'May', 'apple 5 2020', '', '1.2.3'])(
  '"%s" is no date',
  (cell) => expect(secondsIn(cell, 'day-first')).toBeUndefined(),
);

test('the column settles the order of day and month, or else it is asked', () => {
  expect(dateOrderIn(['01/02/2020', '13/02/2020'])).toBe('day-first');
  expect(dateOrderIn(['01/02/2020', '02/13/2020'])).toBe('month-first');
  expect(dateOrderIn(['01.02.2020'])).toBe('day-first');
  expect(dateOrderIn(['01/01/2020', '01/02/2020 10:00'])).toEqual({ ambiguous: '01/02/2020 10:00' });
});
