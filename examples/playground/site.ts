import { readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { basename, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export type Site = Map<string, Uint8Array>;

const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";

const HEADERS = {
  'content-security-policy': `${POLICY}; frame-ancestors 'none'`,
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
};

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Every file of the page, by name. The library comes from dist/. */
export async function buildSite(): Promise<Site> {
  const { outputFiles } = await build({
    entryPoints: { page: here('page/main.ts'), worker: here('worker/main.ts') },
    outdir: here('site'),
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
  });
  const site: Site = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
  for (const name of await readdir(here('static'))) {
    // The page repeats the policy, for hosts that send no headers.
    const text = await readFile(here(`static/${name}`), 'utf8');
    site.set(name, Buffer.from(text.replace('{{policy}}', POLICY)));
  }
  site.set('LICENSE.txt', await readFile(here('../../LICENSE')));
  site.set('THIRD-PARTY-LICENSES.txt', await readFile(here('../../dist/THIRD-PARTY-LICENSES.txt')));
  return site;
}

/** Serves from memory, to this machine only. Port 0 takes any that is free. */
export function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer(({ url = '/' }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    const file = site.get(name);
    const type = `${TYPES[file ? extname(name) : '.txt']}; charset=utf-8`;
    response.writeHead(file ? 200 : 404, { ...HEADERS, 'content-type': type });
    response.end(file ?? 'Not found');
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => resolve(server));
  });
}
