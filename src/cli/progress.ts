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
