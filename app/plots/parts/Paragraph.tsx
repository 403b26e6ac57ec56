import type { ReactNode } from 'react';
import { textWidth } from './geometry';

interface ParagraphProps {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly lineHeight: number;
  /** Its first words, which are bold. */
  readonly lead: string;
  readonly children: string;
}

const FONT_SIZE = 13.5;
/** Running text is narrower than the figures that `textWidth` allows for. */
const PROSE = { plain: 0.88, bold: 0.97 };

/** Words inside a plot, so that they are in its downloads too. */
export function Paragraph({ x, y, width, lineHeight, lead, children }: ParagraphProps): ReactNode {
  const lines: string[] = [];
  for (const word of `${lead} ${children}`.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    const weight = lead.includes(longer.slice(0, 0.7 * longer.length)) ? 'bold' : 'plain';
    if (lines.length > 0 && PROSE[weight] * textWidth(longer, FONT_SIZE) <= width)
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line, k) => {
    const bold = Math.max(0, lead.length - lines.slice(0, k).join(' ').length - Math.sign(k));
    return (
      <text key={k} x={x} y={y + 13 + k * lineHeight} style={{ fontSize: FONT_SIZE }}>
        <tspan fontWeight={640}>{line.slice(0, bold)}</tspan>
        {line.slice(bold)}
      </text>
    );
  });
}
