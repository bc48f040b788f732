import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Aborts the work's signal on the first Ctrl-C or SIGTERM, with the shell's exit code as the reason. A second one kills. */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const release = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    release();
    controller.abort(128 + constants.signals[name]);
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}
