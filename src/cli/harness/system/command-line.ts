// Reads the line after `exec:` roughly as its shell will: sh, or cmd.exe on Windows.
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import which from 'which';

const IS_WINDOWS = process.platform === 'win32';

/** An operator, or a word with its quotes. */
const TOKEN = IS_WINDOWS
  ? /[<>]+&?|[|&()]+|(?:"[^"]*"|[^\s"<>|&()])+/g
  : /[<>]+&?|[|&;()]+|(?:'[^']*'|"[^"]*"|\\ |[^\s'"<>|&;()])+/g;
/** What only cmd.exe can make sense of: variables, and operators outside quotes. */
const needsCmd = (line: string): boolean =>
  line.includes('%') || /[<>|&^]/.test(line.replace(/"[^"]*"/g, ''));

const variable = (whole: string, name: string): string => process.env[name] ?? whole;

function expanded(token: string): string {
  if (IS_WINDOWS) return token.replace(/%(\w+)%/g, variable).replaceAll('"', '');
  return token
    .replace(/^~(?=\/)/, homedir)
    .replace(/\$\{?(\w+)\}?/g, variable)
    .replace(/'([^']*)'|"([^"]*)"|\\( )/g, '$1$2$3');
}

export const wordsOf = (line: string): string[] => (line.match(TOKEN) ?? []).map(expanded);

/** The program that a word would start in a folder. On Windows, `.\solver` starts `solver.exe`. */
export function programNamed(word: string, folder: string): string | undefined {
  const isPath = word.includes('/') || (IS_WINDOWS && word.includes('\\'));
  const find = (name: string): string | undefined => which.sync(name, { nothrow: true }) ?? undefined;
  if (isPath) return find(resolve(folder, word));
  // Only Windows looks in the current folder.
  const found = (IS_WINDOWS ? find(resolve(folder, word)) : undefined) ?? find(word);
  return found && resolve(found);
}

/** cmd.exe takes the `/solver` of `./solver` for a switch. Arguments stay as they are. */
function withBackslashesInPrograms(line: string): string {
  let isProgram = true;
  return line.replace(TOKEN, (token) => {
    const mended = isProgram ? token.replaceAll('/', '\\') : token;
    isProgram = /^[|&(]/.test(token);
    return mended;
  });
}

/** What to pass to `spawn`. */
export interface Launch {
  command: string;
  args: string[];
  options?: { shell?: boolean; argv0?: string; windowsVerbatimArguments?: boolean };
}

export function launchOf(line: string): Launch {
  if (!IS_WINDOWS) return { command: line, args: [], options: { shell: true } };

  const [first = ''] = line.match(TOKEN) ?? [];
  const program = programNamed(expanded(first), process.cwd());
  if (needsCmd(line) || !program || !/\.exe$/i.test(program))
    return { command: withBackslashesInPrograms(line), args: [], options: { shell: true } };

  // With no cmd.exe between them, Windows itself ends the program when its worker dies.
  const rest = line.slice(first.length).trim();
  return {
    command: program,
    args: [rest],
    options: { argv0: `"${program}"`, windowsVerbatimArguments: true },
  };
}
