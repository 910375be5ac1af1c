const BAR = 24;
/** Work that ends sooner shows no bar. */
const QUIET_MS = 200;
const REDRAW_MS = 80;

/** A progress bar, on a terminal only. It draws when told to, without a timer, since generating never yields. */
export class Progress {
  private next = performance.now() + QUIET_MS;
  private drawn = false;

  /** @param now draw even if the work is young or the bar was just drawn */
  show(fraction: number, label: string, now: boolean = false): void {
    if (!process.stderr.isTTY || (!now && performance.now() < this.next)) return;
    const filled = Math.round(BAR * fraction);
    const line = `[${'#'.repeat(filled)}${'-'.repeat(BAR - filled)}] ${String(Math.floor(100 * fraction)).padStart(3)}% ${label}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.next = performance.now() + REDRAW_MS;
    this.drawn = true;
  }

  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }
}

const FIRST_LINE_SECONDS = 10;
const MOST_SECONDS_BETWEEN = 60;

/**
 * Where no bar can be drawn, as in the log of a CI job, says now and then how far the work is. The lines come ever
 * more rarely, down to one a minute. Returns the function that ends them.
 */
export function sayNowAndThen(state: () => string, say: (text: string) => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let seconds = 0;
  function schedule(): void {
    const wait = Math.min(seconds || FIRST_LINE_SECONDS, MOST_SECONDS_BETWEEN);
    timer = setTimeout(() => {
      seconds += wait;
      say(`${state()} after ${seconds} s`);
      schedule();
    }, 1000 * wait);
  }
  if (!process.stderr.isTTY) schedule();
  return () => clearTimeout(timer);
}
