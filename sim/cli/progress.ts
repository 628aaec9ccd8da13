const BAR_CELLS = 30;
/** Work that ends sooner than this shows no bar. */
const QUIET_MILLIS = 500;
const REDRAW_MILLIS = 100;

/** A progress bar on standard error, drawn only in a terminal. */
class ProgressBar {
  private nextDraw = Date.now() + QUIET_MILLIS;
  private isDrawn = false;

  constructor(private readonly label: string) {}

  /** `share` runs from 0 to 1. */
  update(share: number): void {
    if (!process.stderr.isTTY || Date.now() < this.nextDraw || Number.isNaN(share)) return;
    this.nextDraw = Date.now() + REDRAW_MILLIS;
    this.isDrawn = true;
    const done = Math.min(share, 1);
    const bar = "█".repeat(Math.round(done * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    process.stderr.write(`\r${this.label} ${bar} ${Math.floor(done * 100)}%`);
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write("\r\x1b[K");
    this.isDrawn = false;
  }
}

/** Runs `work` with a bar, and takes the bar away however the work ends. */
export async function withProgress<T>(
  label: string,
  work: (update: (share: number) => void) => Promise<T>,
): Promise<T> {
  const bar = new ProgressBar(label);
  try {
    return await work((share) => bar.update(share));
  } finally {
    bar.clear();
  }
}
