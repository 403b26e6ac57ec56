// Words as a command for one shell. A link can put any text in a word, and all of it must stay text.

export type Shell = 'bash' | 'PowerShell';

const PLAIN_IN_BASH = /^[\w.:+/-][\w.:=+/-]*$/;
/** It would read other words that start with a digit, such as 1e3 or 1kb, as numbers. */
const PLAIN_IN_POWERSHELL = /^(?:[a-z_/][\w.:=+/-]*|--[a-z][a-z\d-]*|0|[1-9]\d{0,14})$/i;
/** A terminal would act on these as they are pasted, or show the command in another order than it runs. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function bashWord(word: string): string {
  if (PLAIN_IN_BASH.test(word)) return word;
  // A backslash goes outside the quotes too, as fish reads one inside them as an escape.
  const quoted = word
    .replace(/['\\]/g, "'\\$&'")
    .replace(UNPRINTABLE, (character) => `'$'${encodeURIComponent(character).replaceAll('%', '\\x')}''`);
  return `'${quoted}'`;
}

function powerShellWord(word: string): string {
  if (PLAIN_IN_POWERSHELL.test(word)) return word;
  // It takes curly quotes for straight ones.
  const quoted = `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
  const joined = quoted.replace(UNPRINTABLE, (character) => `' + [char]${character.charCodeAt(0)} + '`);
  return joined === quoted ? quoted : `(${joined})`;
}

/** Before 7.3, PowerShell hands these to a program unescaped, so that the rest of the word could become flags. */
function needsModernPowerShell(word: string): boolean {
  return word === '' || word.includes('"') || word.endsWith('\\');
}

export function shellCommand(words: readonly string[], shell: Shell): string {
  if (shell === 'bash') return words.map(bashWord).join(' ');
  const command = words.map(powerShellWord).join(' ');
  return words.some(needsModernPowerShell)
    ? `if ($PSNativeCommandArgumentPassing -in 'Standard', 'Windows') { ${command} } else { throw 'This command needs PowerShell 7.3 or later.' }`
    : command;
}
