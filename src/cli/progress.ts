import type { Progress } from '../index.js';
import { ERASE_LINE, type Terminal } from './terminal.js';

const REDRAW_MILLISECONDS = 200;

function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60
    ? `${minutes} min ${whole % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** One line that rewrites itself, on a terminal only. */
export class ProgressLine {
  /** The pace is measured from the first report, since a resumed run does not begin at zero. */
  private first?: { at: number; fraction: number };
  private drawn = -Infinity;

  constructor(
    private readonly terminal: Terminal,
    private readonly label = '',
  ) {}

  show({ time, fraction, steps }: Progress, now = performance.now()): void {
    const { columns } = this.terminal;
    this.first ??= { at: now, fraction };
    if (columns === undefined || now < this.drawn + REDRAW_MILLISECONDS) return;
    this.drawn = now;
    const pace = (now - this.first.at) / 1000 / (fraction - this.first.fraction);
    const left = pace > 0 && pace < Infinity ? `, ${formatDuration(pace * (1 - fraction))} left` : '';
    const line = `${this.label}${Math.floor(100 * fraction)}%${left} (t = ${time.toPrecision(4)}, step ${steps})`;
    // A line that wrapped could not be erased.
    this.terminal.err(ERASE_LINE + line.slice(0, columns - 1));
  }

  erase(): void {
    if (this.drawn > -Infinity) this.terminal.err(ERASE_LINE);
  }
}
