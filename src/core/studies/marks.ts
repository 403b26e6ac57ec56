// How a recomputed figure stands to the paper's. Each rule carries its own wording, so the two cannot part.

export const MARKS = ['agrees', 'better', 'worse'] as const;
export type Mark = (typeof MARKS)[number];

export interface Rule {
  /** Nothing, where the two figures say nothing of each other. */
  readonly judge: (ours: number, papers: number) => Mark | undefined;
  /** A full sentence or two, for the reader of the table. */
  readonly text: string;
}

type Direction = 'lower' | 'higher';

function twoSided(
  margin: string,
  better: Direction,
  isNear: (ours: number, papers: number) => boolean,
): Rule {
  return {
    judge: (ours, papers) => {
      if (isNear(ours, papers)) return 'agrees';
      return (better === 'lower' ? ours < papers : ours > papers) ? 'better' : 'worse';
    },
    text: `A tick means within ${margin} of the paper’s figure, either way. Beyond that, ${better} is better.`,
  };
}

export function withinFactor(factor: number): Rule {
  return twoSided(
    `a factor of ${factor}`,
    'lower',
    (ours, papers) => ours <= factor * papers && papers <= factor * ours,
  );
}

export function withinPercent(percent: number, better: Direction): Rule {
  return twoSided(`${percent}%`, better, (ours, papers) => 100 * Math.abs(ours - papers) <= percent * papers);
}

export const WITHIN_ONE_ITERATION: Rule = twoSided(
  'one iteration',
  'lower',
  (ours, papers) => Math.abs(ours - papers) <= 1,
);

export const REPEATS_TOLERANCE: Rule = {
  judge: () => undefined,
  text: 'It gets no mark, because it only repeats the tolerance that was asked for.',
};

/** For a paper that stops once it is below `bar`, so that a figure there tells only that it stopped. */
export function unlessBothBelow(bar: number, { judge, text }: Rule): Rule {
  return {
    judge: (ours, papers) => {
      if (papers >= bar) return judge(ours, papers);
      return ours < bar ? undefined : 'worse';
    },
    text: `${text} The paper stops below ${bar}, so a figure of its own down there only repeats that tolerance: ours then gets no mark if it is below ${bar} too, and is worse if not.`,
  };
}
