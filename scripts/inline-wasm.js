// Turns the compiled kernels into a module, so that users have no asset to locate.
import { readFileSync, writeFileSync } from 'node:fs';

const base64 = readFileSync('build/kernels.wasm').toString('base64');
writeFileSync('build/kernels.js', `export const kernelsBase64 = '${base64}';\n`);
writeFileSync('build/kernels.d.ts', 'export declare const kernelsBase64: string;\n');
