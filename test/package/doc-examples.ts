import { readFileSync } from 'node:fs';

/** The JavaScript examples of a Markdown page, each with what its `console.log(…); // text` lines should print. */
export function examplesIn(page) {
  return [...readFileSync(page, 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => ({
    code,
    output: [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`).join(''),
  }));
}

/** For child processes, so that numbers are printed without colour. */
export const PLAIN = { encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '0', NO_COLOR: undefined } };
