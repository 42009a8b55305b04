import { printable, shorten } from "../render/format";

/** Work that ends sooner shows nothing. */
const QUIET_MS = 300;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error that says what is being done, if that is a terminal. */
export class ProgressLine {
  private text = "";
  private drawn = false;
  private readonly startedAt = performance.now();
  private readonly timer = process.stderr.isTTY && process.env.TERM !== "dumb" ? setInterval(() => this.draw(), REDRAW_MS) : undefined;

  show(text: string): void {
    this.text = printable(text);
  }

  end(): void {
    clearInterval(this.timer);
    if (this.drawn) process.stderr.write(CLEAR_LINE);
  }

  private draw(): void {
    const elapsed = performance.now() - this.startedAt;
    if (elapsed < QUIET_MS) return;
    this.drawn = true;
    process.stderr.write(CLEAR_LINE + shorten(`${Math.floor(elapsed / 1000)} s  ${this.text}`, (process.stderr.columns || 80) - 1));
  }
}
