import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { solve } from 'hjdg';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { examplesIn } from '../package/doc-examples.js';
import { launchChromium } from './chromium.js';

const [{ code, output }] = examplesIn('README.md');
const problem = {
  mesh: { lower: [-2, -2], upper: [2, 2], cells: [20, 20], periodic: [true, true] },
  hamiltonian: '(px + py + 1)^2 / 2',
  initial: '-cos(pi * (x + y) / 2)',
  time: 0.15,
};

const FILES = {
  '/': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="example.js"></script>',
  '/isolated': '<!doctype html><link rel="icon" href="data:,">',
  '/hjdg.js': readFileSync('dist/index.js'),
  '/example.js': code.replace("'hjdg'", "'./hjdg.js'"),
  '/worker.js':
    "import { solve } from './hjdg.js'; onmessage = async ({ data }) => postMessage((await solve(data)).sample([30, 30]).values);",
  '/abort.js': `import { solve } from './hjdg.js';
    globalThis.abortLongRun = (problem) => solve({ ...problem, time: 1e4, signal: AbortSignal.timeout(200) }).catch(({ code }) => code);`,
};

const server = createServer(({ url }, response) => {
  const policy = "script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:";
  const isolation = {
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  };
  response.writeHead(url in FILES ? 200 : 404, {
    'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html',
    ...(url === '/isolated' && isolation),
    'content-security-policy': policy,
  });
  response.end(FILES[url]);
});
const messages = [];
let browser, page;

beforeAll(async () => {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  browser = await launchChromium();
  page = await browser.newPage();
  page.on('console', (message) => messages.push(`${message.text()}\n`));
  page.on('pageerror', (error) => messages.push(String(error)));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

it("the README's example runs in a page that forbids eval", async () => {
  await expect.poll(() => messages, { timeout: 30_000 }).toEqual([output]);
});

it('a worker agrees with Node', async () => {
  const values = await page.evaluate(
    (data) =>
      new Promise((resolve, reject) => {
        const worker = new Worker('worker.js', { type: 'module' });
        worker.onmessage = (event) => resolve(Array.from(event.data));
        worker.onerror = reject;
        worker.postMessage(data);
      }),
    problem,
  );
  expect(values).toEqual(
    Array.from((await solve(problem)).sample([30, 30]).values, (value) => expect.closeTo(value, 12)),
  );
});

it("a page's timers can abort a run", async () => {
  await page.addScriptTag({ url: '/abort.js', type: 'module' });
  expect(await page.evaluate((data) => globalThis.abortLongRun(data), problem)).toBe('aborted');
});

const solveIn = (tab, data) =>
  tab.evaluate(
    `import('/hjdg.js').then(({ solve }) => solve(${JSON.stringify(data)}))
      .then((solution) => ({ ...solution.stats, values: Array.from(solution.sample([30, 30]).values) }))`,
  );

it("two threads in an isolated page give one thread's bits", async () => {
  const tab = await browser.newPage();
  await tab.goto(`http://127.0.0.1:${server.address().port}/isolated`);
  const [one, two] = [await solveIn(tab, problem), await solveIn(tab, { ...problem, threads: 2 })];
  expect([one.threads, two.threads]).toEqual([1, 2]);
  expect(two.values).toEqual(one.values);
});

it("'auto' says why a page without the headers has one thread", async () => {
  const { threads, threadsNote } = await solveIn(page, { ...problem, threads: 'auto' });
  expect([threads, threadsNote]).toEqual([1, expect.stringMatching(/isolated/)]);
});
