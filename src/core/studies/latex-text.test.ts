import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latexText } from './latex-text';

test('what LaTeX would obey is printed', () =>
  expect(latexText('\\input{a_b} 5% & $x^2$ <\n\n3 × 😀')).toBe(
    String.raw`\textbackslash{}input\{a\_b\} 5\% \& \$x\textasciicircum{}2\$ \textless{} 3 $\times$ (U+1F600)`,
  ));

test('any text becomes one line of printable ASCII', () =>
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => /^[ -~]*$/.test(latexText(text))),
    { seed: 1 },
  ));
