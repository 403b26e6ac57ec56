// Cutting users' text. Half of an emoji is no valid text, and an address cannot hold it.

/** No emoji or accented letter is longer, in UTF-16 code units. */
const LONGEST_CHARACTER = 64;

/** Like `text.slice(start, end)`, without a character that either end would cut through. A start below 0 counts as 0. */
export function sliceText(text: string, start: number, end = text.length): string {
  if (start <= 0 && end >= text.length) return text;
  // Only the surroundings are segmented, as the text may be a whole file.
  const offset = Math.max(0, start - LONGEST_CHARACTER);
  return [...new Intl.Segmenter().segment(text.slice(offset, end + LONGEST_CHARACTER))]
    .filter(({ index, segment }) => offset + index >= start && offset + index + segment.length <= end)
    .map(({ segment }) => segment)
    .join('');
}

/** At most `length` code units of its start, and an ellipsis if there was more. */
export function shortened(text: string, length: number): string {
  return text.length > length ? `${sliceText(text, 0, length)}…` : text;
}
