import { mkdir, writeFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSite, serveSite } from './site.js';

const USAGE = 'Usage: npm run playground [-- --port <number> | --out <folder>]';

async function main(): Promise<void> {
  const { port, out, help } = parseArgs({
    options: {
      port: { type: 'string', default: '8123' },
      out: { type: 'string' },
      help: { type: 'boolean' },
    },
  }).values;
  if (help) return console.log(USAGE);
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new Error(`"${port}" is not a port from 0 to 65535.`);
  const site = await buildSite();
  if (out === undefined) {
    const address = (await serveSite(site, Number(port))).address() as AddressInfo;
    return console.log(`The playground is at http://127.0.0.1:${address.port}/ until you press Ctrl-C.`);
  }
  await mkdir(out, { recursive: true });
  for (const [name, bytes] of site) await writeFile(join(out, name), bytes);
  console.log(`Wrote ${site.size} files to ${out}. Any static host can serve them.`);
}

await main().catch(({ code, message }: NodeJS.ErrnoException) => {
  console.error(`${code === 'EADDRINUSE' ? 'That port is taken. Choose another.' : message}\n${USAGE}`);
  process.exitCode = 1;
});
