// Loads the code that the user typed, and finds the places of its faults in that text.
import type { Solver } from '../../benchmark/solvers/types.js';
import type { Complaint, Loading, Place } from '../problem/messages.js';

/** What stacks call the typed code. */
const FILE_NAME = 'solver.js';

/** A declaration that only TypeScript has, or a type after a colon or `as`. */
const TYPESCRIPT =
  /\b(interface|enum)\s+\w+|\btype\s+[\w{]|[\w)}?]\s*:\s*(number|string|boolean|any|unknown|void|[A-Z]\w*)\b|\b(as|satisfies)\s+(const|any|number|[A-Z])/;
const TYPESCRIPT_ADVICE =
  'This looks like TypeScript, and the playground runs only JavaScript. Take the types out, or paste what this prints:\n' +
  '  npx esbuild solver.ts --bundle --format=esm';

/** A syntax error has no stack, but the engine names its place when it reports the error as uncaught. */
function reportedPlace(error: unknown, url: string): Place | undefined {
  let place: Place | undefined;
  const note = (event: ErrorEvent): void => {
    event.preventDefault();
    if (event.filename === url) place = { line: event.lineno, column: event.colno };
  };
  addEventListener('error', note, { once: true });
  reportError(error);
  return place;
}

export class OwnSolver {
  private readonly source: string;
  private readonly url: string;
  /** Of the error that ended the run. */
  private stack = '';

  constructor(source: string) {
    this.source = source;
    this.url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  }

  async load(): Promise<Solver> {
    postMessage({ kind: 'loading' } satisfies Loading);
    const module = (await import(this.url)) as { default?: unknown };
    postMessage({ kind: 'loaded' } satisfies Loading);
    if (typeof module.default !== 'function')
      throw new Error('The code must start its solver with "export default function".');
    const solver = module.default as Solver;
    return async (problem, options) => {
      try {
        return await solver(problem, options);
      } catch (error) {
        this.stack = (error instanceof Error && error.stack) || '';
        throw error;
      }
    };
  }

  loadingComplaint(error: unknown): Complaint {
    const isTypeScript = error instanceof SyntaxError && TYPESCRIPT.test(this.source);
    const advice = isTypeScript ? `\n${TYPESCRIPT_ADVICE}` : '';
    return this.complaint(`${String(error)}${advice}`, reportedPlace(error, this.url));
  }

  /** Keeps the frames of the stack that lie in the typed code. The innermost gives the place. */
  complaint(message: string, knownPlace?: Place): Complaint {
    const frames = this.stack.split('\n').filter((frame) => frame.includes(`${this.url}:`));
    const found = frames[0]?.match(/:(\d+):(\d+)\)?$/);
    const place = found ? { line: Number(found[1]), column: Number(found[2]) } : knownPlace;
    const heading = place ? `Line ${place.line}: ${message}` : message;
    const trace = frames.map((frame) => frame.replace(this.url, FILE_NAME));
    return { message: [heading, ...trace].join('\n'), field: 'source', place };
  }
}
