import { main } from './main.js';

const { stdout, stderr } = process;

// A reader that has left, as `head` does, is no reason to lose the run.
for (const stream of [stdout, stderr])
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
  });

process.exitCode = await main(process.argv.slice(2), {
  out: (text) => stdout.write(text),
  err: (text) => stderr.write(text),
  get columns() {
    return stderr.isTTY && process.env.TERM !== 'dumb' ? stderr.columns || 80 : undefined;
  },
});
