// Any text as plain ASCII that LaTeX prints, with no package, and does not obey.

const SYMBOLS: Record<string, string | undefined> = {
  'K̇*': '$\\dot K^*$',
  'K*': '$K^*$',
  'K*K': '$K^*K$',
  'KK*': '$KK^*$',
  K̇: '$\\dot K$',
  Ġ: '$\\dot G$',
  µ: '$\\mu$',
  ε: '$\\varepsilon$',
  'σ²': '$\\sigma^2$',
  '²': '$^2$',
  '³': '$^3$',
  '×': '$\\times$',
  '≈': '$\\approx$',
  '−': '$-$',
  '‖': '$\\|$',
  '…': '\\ldots{}',
  '’': "'",
  à: '\\`a',
  è: '\\`e',
  é: "\\'e",
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
};

function escaped(symbol: string): string {
  if ('{}$&%#_'.includes(symbol)) return `\\${symbol}`;
  // An unknown character would stop pdfLaTeX, so it is named by its number.
  return SYMBOLS[symbol] ?? `(U+${symbol.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})`;
}

export function latexText(text: string): string {
  // A blank line would end the paragraph, which neither a cell nor a caption may do.
  return text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/K̇\*?|KK\*|K\*K?|σ²|[{}$&%#_\\^~<>|]|[^ -~]/gu, escaped);
}
