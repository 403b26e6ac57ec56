// A tool that exists only for a test: the sum of the powers of some numbers.
import { describeFile } from '../../src/core/kernels/files';
import {
  atStage,
  between,
  choice,
  file,
  THREADS,
  toggle,
  whole,
  withDefault,
} from '../../src/core/settings/field';
import { defineTool } from '../../src/core/tools/tool';

const FAULTS = ['nothing', 'trap', 'bug', 'input', 'computation'];

export const tool = defineTool({
  name: 'toy',
  description: 'Add up powers.',
  fields: {
    numbers: file('numbers', 'what to add up, in place of 1 to count'),
    count: withDefault(whole('count', 'how many numbers', 1, 1e12), 4),
    threads: THREADS,
    ...atStage('solve', {
      power: withDefault(between('power', 'to which each is raised', -9, 9), 1),
      endless: toggle('endless', 'never finish'),
      onLeader: choice('on-leader', 'what goes wrong on the leading thread', FAULTS),
      onHelper: choice('on-helper', 'what goes wrong on the other', FAULTS),
    }),
    ...atStage('view', { limit: withDefault(between('limit', 'the largest sum to trust', 0, 1e9), 1000) }),
  },
  argument: 'numbers',
  cost: ({ numbers, count }) => ({
    bytes: 8 * (numbers ? describeFile(numbers).rows : count),
    seconds: 1e-7 * count,
  }),
  remedy: 'Lower count.',
  outputs: [
    {
      flag: 'out',
      help: 'the sum',
      file: 'sum',
      formats: { txt: 'The sum' },
      write: (_, { found }) => `${found}`,
    },
  ],
  summary: ({ found }, { limit }) => ({
    json: { sum: found },
    text: `The sum is ${found}.`,
    doubt: found > limit ? 'It is too large.' : undefined,
  }),
});
