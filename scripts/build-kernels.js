// Compiles the kernels and the worker into one module, so that users have no asset to locate.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Buffer } from 'node:buffer';
import process from 'node:process';
import { promisify } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { writeAbi } from './abi.js';

const ENTRIES = { f64: 'assembly/index.ts', f32: 'assembly/default-scheme.ts' };

const sources = readdirSync('assembly', { recursive: true }).filter((name) => name.endsWith('.ts'));
const stamp = [
  ...sources.sort().map((name) => `assembly/${name}`),
  'asconfig.json',
  'scripts/compile-kernels.js',
  'node_modules/assemblyscript/package.json',
]
  .reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256'))
  .digest('hex');

mkdirSync('build', { recursive: true });
if (!existsSync('build/kernels.stamp') || readFileSync('build/kernels.stamp', 'utf8') !== stamp) {
  const compile = ([target, entry]) =>
    promisify(execFile)(process.execPath, ['scripts/compile-kernels.js', target, entry]);
  await Promise.all(Object.entries(ENTRIES).map(compile));
  writeFileSync('build/kernels.stamp', stamp);
}

const interfaces = Object.keys(ENTRIES).map((target) =>
  JSON.parse(readFileSync(`build/${target}.json`, 'utf8')),
);
const [abi, abiTypes] = writeAbi(interfaces);
writeFileSync('build/abi.js', abi);
writeFileSync('build/abi.d.ts', abiTypes);

// Base64 hides repeats from gzip, so the binaries are deflated first. They are much alike, and
// their blocks alternate so that like parts fall within deflate's window.
const block = 4096;
const binaries = Object.keys(ENTRIES).map((target) => readFileSync(`build/${target}.wasm`));
const blocks = Math.ceil(Math.max(...binaries.map(({ length }) => length)) / block);
const woven = Buffer.alloc(blocks * block * binaries.length);
binaries.forEach((binary, turn) => {
  for (let at = 0; at < binary.length; at += block)
    binary.copy(woven, at * binaries.length + turn * block, at, at + block);
});
const packed = {
  text: deflateRawSync(woven, { level: 9, memLevel: 6 }).toString('base64'),
  block,
  binaries: Object.fromEntries(
    Object.keys(ENTRIES).map((target, turn) => [target, { turn, length: binaries[turn].length }]),
  ),
};
const worker = buildSync({
  entryPoints: ['src/runtime/threads/worker.ts'],
  bundle: true,
  minify: true,
  write: false,
});
writeFileSync(
  'build/kernels.js',
  `export const packedKernels = ${JSON.stringify(packed)};\nexport const workerSource = ${JSON.stringify(worker.outputFiles[0].text)};\n`,
);
writeFileSync(
  'build/kernels.d.ts',
  "export declare const packedKernels: { text: string; block: number; binaries: Record<'f64' | 'f32', { turn: number; length: number }> };\nexport declare const workerSource: string;\n",
);
