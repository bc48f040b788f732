import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { solve } from 'hjdg';
import { readNpy } from 'hjdg/io';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { buildSite, serveSite } from '../../examples/playground/site.js';
import { linkTo, VERSION_1_LINK } from '../examples/playground-links.js';
import { launchChromium } from './chromium.js';

const PATIENT = { timeout: 30_000, interval: 30 };

const axes = ['x', 'y'].map((name) => ({ name, lower: '-2', upper: '2', cells: '16' }));
/** φ = |x| − t − 0.5 outside the disk of radius t. */
const CIRCLE = {
  axes,
  title: 'Circle',
  hamiltonian: 'hypot(px, py)',
  initial: 'hypot(x, y) - 0.5',
  time: '0.5',
};

let browser, server, origin, page;
let complaints = [];

beforeAll(async () => {
  [server, browser] = await Promise.all([buildSite().then((site) => serveSite(site, 0)), launchChromium()]);
  origin = `http://127.0.0.1:${server.address().port}`;
});

afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  const seen = complaints;
  complaints = [];
  expect(seen).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

const text = (selector) => page.textContent(selector);
const field = (name) => page.locator(`form [name="${name}"]`);

async function settled(status = /^Solved/) {
  await expect.poll(() => text('#status'), PATIENT).toMatch(status);
  await page.waitForSelector('#picture[aria-busy=false]');
  await page.evaluate(() => new Promise(requestAnimationFrame));
}

/** With reduced motion, the page shows the end time and does not play. */
async function open(fragment = '', options = {}) {
  page = await browser.newPage({
    viewport: { width: 1200, height: 800 },
    reducedMotion: 'reduce',
    ...options,
  });
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(String(error)));
  page.on('request', (request) => request.url().includes(origin) || complaints.push(request.url()));
  await page.addInitScript(() => {
    const clocks = (globalThis.clocks = new Set());
    new MutationObserver(() => clocks.add(document.getElementById('clock')?.textContent)).observe(document, {
      childList: true,
      subtree: true,
    });
  });
  const response = await page.goto(`${origin}/${fragment}`);
  await settled();
  return response;
}

const reading = (name) => text(`dt:text-is("${name}") + dd`);

async function valueAt(...state) {
  await page.fill('#state', state.join(', '));
  await settled(/./);
  return Number(await reading('φ'));
}

/** How many of the picture's pixels are reddish, dark grey, or painted at all, and a sum that tells pictures apart. */
const pixels = () =>
  page.$eval('canvas', (canvas) => {
    // Reading the page's own canvas twice would draw a warning.
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    const counts = { red: 0, grey: 0, painted: 0, sum: 0 };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] < 255) continue;
      const [red, green, blue] = data.subarray(at, at + 3);
      counts.painted++;
      counts.red += Number(red > green + 70);
      counts.grey += Number(Math.max(red, green, blue) < 110 && Math.min(red, green, blue) > 55);
      counts.sum += green;
    }
    return counts;
  });

/** Finds the picture's scale by picking two states. */
async function locator() {
  const box = await page.locator('canvas').boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const states = [];
  for (const shift of [0, 100]) {
    await page.mouse.click(x + shift, y + shift);
    states.push((await page.inputValue('#state')).split(',').map(Number));
  }
  return (...point) =>
    [x, y].map((own, at) => own + (100 * (point[at] - states[0][at])) / (states[1][at] - states[0][at]));
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function tabTo(selector, key = 'Tab') {
  for (let count = 0; count < 60; count++) {
    if (await page.evaluate((own) => document.activeElement.matches(own), selector)) return;
    await press(key);
  }
  throw new Error(`The keyboard does not reach ${selector}.`);
}

it('opens on an example that plays, isolated and under a strict policy', async () => {
  const response = await open('', { reducedMotion: 'no-preference' });
  expect(response.headers()['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self';/,
  );
  expect([server.address().address, await page.evaluate(() => crossOriginIsolated)]).toEqual([
    '127.0.0.1',
    true,
  ]);
  await expect.poll(() => text('#clock'), PATIENT).toBe('t = 3.6');
  expect(
    (await page.evaluate(() => [...globalThis.clocks])).filter((clock) => clock?.startsWith('t = ')).length,
  ).toBeGreaterThan(2);
  expect(await reading('Optimal path')).toMatch(/^meets the target/);
  expect((await pixels()).painted).toBeGreaterThan(100_000);
  expect(page.workers()).toHaveLength(1);
});

it('solves a formula as it is typed, shows a mistake at its place, and scrubs time', async () => {
  await open(linkTo({ scene: CIRCLE }));
  expect(await valueAt(1.2, 0.9)).toBeCloseTo(0.5, 3);

  await field('hamiltonian').fill('2 * hypo(px, py)');
  await settled(/^Not solved/);
  expect(await text('label:has([name=hamiltonian]) + #fault mark')).toBe('hypo');
  expect(await text('#fault')).toMatch(/column 5.*hypot/);
  expect(await field('hamiltonian').getAttribute('aria-invalid')).toBe('true');

  await field('hamiltonian').fill('2 * hypot(px, py)');
  await settled();
  expect(await page.locator('#fault').count()).toBe(0);
  expect(await valueAt(1.6, 0.9)).toBeCloseTo(Math.hypot(1.6, 0.9) - 1.5, 3);

  await page.fill('#moment', '30');
  expect(await valueAt(1.2, 0.9)).toBeCloseTo(0.5, 3);
  expect(await text('#clock')).toBe('t = 0.25');
});

it('takes dynamics, recovers from a mistake in them, and gains an axis', async () => {
  await open(linkTo({ scene: { ...CIRCLE, time: '1' } }));
  await page.getByLabel('Dynamics').check();
  await page.getByLabel('dx/dt').fill('2 * w');
  await settled(/^Not solved/);
  expect(await text('label:has([name="axes.0.rate"]) + #fault mark')).toBe('w');
  await field('control').fill('w in [-1, 1]');
  await settled();
  await valueAt(1.7, 0);
  expect(Number(await reading('Arrival time'))).toBeCloseTo(0.6, 2);
  expect(await reading('First control')).toBe('w = -1');

  await page.click('summary:text("Axes")');
  await page.getByLabel('Axis 2 cells').fill('4');
  await page.click('#add-axis');
  await settled();
  expect(await page.inputValue('#state')).toBe('1.7, 0, 0');
  expect(await page.getByLabel('Slice at z').isVisible()).toBe(true);
});

it('replaces a worker that is too busy to answer', async () => {
  await open(linkTo({ scene: CIRCLE }));
  const [worker] = page.workers();
  // Stands for a set-up or a step that takes very long.
  await worker.evaluate(() =>
    addEventListener('message', () => {
      for (;;);
    }),
  );
  await page.click('#run');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await settled(/^Cancelled/);
  await page.click('#run');
  await settled();
  await expect.poll(() => page.workers().includes(worker), PATIENT).toBe(false);
  expect(await valueAt(1.2, 0.9)).toBeCloseTo(0.5, 3);
});

it('keeps the front out of a drawn obstacle, and shares it', async () => {
  await open(linkTo({ scene: { ...CIRCLE, time: '1.2' }, view: { front: true } }));
  const pixelOf = await locator();
  const before = await pixels();
  await page.getByLabel('Box', { exact: true }).check();
  await page.mouse.move(...pixelOf(0.7, -0.6));
  await page.mouse.down();
  await page.mouse.move(...pixelOf(1.7, 0.6), { steps: 3 });
  await page.mouse.up();
  await settled();
  // Inside an obstacle, φ is the distance to its edge.
  const inside = await valueAt(0.9, 0.1);
  expect(inside).toBeCloseTo(0.2, 1);
  expect((await pixels()).grey).toBeGreaterThan(before.grey + 8000);

  await page.click('#share');
  await open(new URL(await page.locator('#link:visible').inputValue()).hash);
  expect(Number(await reading('φ'))).toBe(inside);
  await page.click('#undo');
  await settled();
  expect(await valueAt(0.9, 0.1)).toBeLessThan(-0.4);
});

it('opens a link of version 1, whose path is the shortest round a disk', async () => {
  await open(VERSION_1_LINK);
  const [from, to, radius] = [Math.hypot(1.2, 0.2), 1.2, 0.5];
  const arc = Math.atan2(0.2, -1.2) - Math.acos(radius / from) - Math.acos(radius / to);
  const time =
    (Math.sqrt(from ** 2 - radius ** 2) + Math.sqrt(to ** 2 - radius ** 2) + radius * arc - 0.4) / 2;
  expect([await text('h2'), await text('#clock')]).toEqual(['Round a disk', 't = 0.7854']);
  // Arrival times converge slowly behind an obstacle. Without the disk, they would be 0.07 less.
  expect(Math.abs((await reading('Arrival time')) - time)).toBeLessThan(0.035);
  expect(Math.abs((await reading('Optimal path')).replace('meets the target in', '') - time)).toBeLessThan(
    0.02,
  );
  expect((await pixels()).red).toBeGreaterThan(400);
});

it('explains a link that it cannot open', async () => {
  await open(VERSION_1_LINK.slice(0, 100));
  expect(await page.innerText('#notice-text')).toMatch(/^This link is damaged/);
  for (const [fragment, message] of [
    ['#v2.abc', /^This link is of version 2/],
    [linkTo({ scene: { axes, title: 'a'.repeat(1e6) } }), /^This link is too large/],
  ]) {
    await page.goto(`${origin}/${fragment}`);
    await expect.poll(() => page.innerText('#notice-text'), PATIENT).toMatch(message);
  }
  await settled();
});

async function download(format) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.click(`#downloads [value=${format}]`),
  ]);
  expect(file.suggestedFilename()).toMatch(new RegExp(`^[\\w-]+\\.${format}$`));
  return readFileSync(await file.path());
}

it('shows a warning until its cause is gone', async () => {
  await open(linkTo({ scene: CIRCLE }));
  await field('obstacle').fill('abs(x - 1.3) - 0.001');
  await expect
    .poll(() => text('#warnings'), PATIENT)
    .toMatch(/^Warning: obstacle: is too thin .* near \(1\.3, /);
  await field('obstacle').fill('');
  await expect.poll(() => text('#warnings'), PATIENT).toBe('');
});

it('leaves markup as text', async () => {
  const markup = '<img src=x onerror=alert(1)><b>';
  await open(linkTo({ scene: { ...CIRCLE, title: markup } }));
  expect(await text('h2')).toBe(markup);
  expect(await page.title()).toContain(markup);
  await page.click('summary:text("Download")');
  expect(new Set(String(await download('svg')).match(/(<|&#60;)img/g))).toEqual(new Set(['&#60;img']));

  const elements = () => page.locator('main img, main b, #notice img, #notice b').count();
  for (const [changes, selector] of [
    [{ axes: [{ name: markup }, axes[1]], kind: 'reach' }, '#rates span'],
    [{ axes: [{ name: markup }, axes[1]] }, '#fault'],
    [{ hamiltonian: markup }, '#fault .excerpt'],
    [{ [markup]: 1 }, '#notice-text'],
  ]) {
    await page.goto(`${origin}/${linkTo({ scene: { ...CIRCLE, ...changes } })}`);
    await expect.poll(() => text(selector), PATIENT).toContain('<img src=x');
    expect(await elements()).toBe(0);
  }
});

it('cancels a long run, keeps what it reached, and solves again', async () => {
  await open(linkTo({ scene: { ...CIRCLE, hamiltonian: 'px', initial: 'x' } }));
  await field('time').fill('1e4');
  await expect.poll(() => text('#status'), PATIENT).toMatch(/%$/);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await settled(/^Cancelled at t = /);
  const time = Number((await text('#status')).split('=')[1]);
  expect(time).toBeLessThan(1e4);
  expect((await valueAt(0, 0)) / time).toBeCloseTo(-1, 2);

  await field('time').fill('2');
  await settled();
  expect(await valueAt(0.5, 0)).toBeCloseTo(-1.5, 4);
});

it('downloads the result in every format', async () => {
  await open(linkTo({ scene: { ...CIRCLE, hamiltonian: 'px + 2 * py', initial: 'x + 3 * y' } }));
  await page.click('summary:text("Download")');
  const exact = (x, y, t = 0.5) => x + 3 * y - 7 * t;

  const arrays = unzipSync(await download('npz'));
  const [phi, history] = [readNpy(arrays['phi.npy']), readNpy(arrays['phi_at.npy'])];
  expect(history.shape).toEqual([61, ...phi.shape]);
  expect(phi.values[phi.shape[1] - 1]).toBeCloseTo(exact(-2, 2), 8);
  expect(history.values[0]).toBeCloseTo(exact(-2, -2, 0), 8);

  const [x, y, value] = String(await download('csv'))
    .split('\n')[100]
    .split(',')
    .map(Number);
  expect(value).toBeCloseTo(exact(x, y), 8);
  expect((await solve(JSON.parse(await download('json')))).value([1, 1])).toBeCloseTo(exact(1, 1), 8);
  expect(String(await download('vtu'))).toContain('UnstructuredGrid');
  expect(String(await download('svg'))).toMatch(/<svg[^]*Circle/);
  expect((await download('png')).toString('latin1', 1, 4)).toBe('PNG');
});

it('draws, picks, scrubs and shares by keyboard alone', async () => {
  await open(linkTo({ scene: CIRCLE }));
  await tabTo('[name=tool]');
  await press('ArrowRight', 'ArrowRight', 'ArrowRight');
  await tabTo('canvas');
  // The cursor starts in the middle, and a press moves it by 0.1, or with Shift by 0.5.
  await press('Shift+ArrowRight', 'Shift+ArrowRight', 'Enter', 'Shift+ArrowUp', 'Shift+ArrowUp', 'Enter');
  await settled();
  await tabTo('[name=tool]', 'Shift+Tab');
  await press('ArrowRight');
  await tabTo('canvas');
  await press('Shift+ArrowDown', 'Shift+ArrowLeft', 'ArrowDown', 'Enter');
  await settled();
  expect(await page.inputValue('#state')).toBe('0.5, 0.4');
  expect(Number(await reading('φ'))).toBeCloseTo(1 - Math.hypot(0.5, 0.4), 2);
  expect(await text('#spoken')).toMatch(/^φ: 0\.3/);

  await tabTo('#moment');
  await press('Home');
  await settled();
  expect(await text('#clock')).toBe('t = 0');
  await tabTo('#share', 'Shift+Tab');
  await press('Enter');
  expect(await page.locator('#link:focus').inputValue()).toBe(page.url());
});

it('slices and turns a set in three dimensions', async () => {
  const cube = ['x', 'y', 'z'].map((name) => ({ ...axes[0], name, cells: '6' }));
  const scene = { axes: cube, hamiltonian: 'px', initial: 'x^2 + y^2 + 2 * z^2 - 1', time: '0.25' };
  await open(linkTo({ scene, view: { state: [0.5, 0, 0], isPicked: true } }));
  await page.getByLabel('Slice at z').fill('36');
  await settled();
  expect(Number(await reading('φ'))).toBeCloseTo(0.25 ** 2 + 2 - 1, 2);

  await page.getByLabel('3D set').check();
  await settled();
  const before = await pixels();
  expect(before.painted).toBeGreaterThan(5000);
  await page.locator('canvas').press('ArrowDown');
  await expect.poll(async () => (await pixels()).sum, PATIENT).not.toBe(before.sum);
});

it('shows the mesh, the band and the troubled cells', async () => {
  const initial = 'min(hypot(x - 0.5, y), hypot(x + 0.5, y)) - 0.3';
  const fine = axes.map((axis) => ({ ...axis, cells: '24' }));
  await open(linkTo({ scene: { ...CIRCLE, axes: fine, initial, narrowBand: true } }));
  const seen = [await pixels()];
  for (const name of ['Mesh', 'Band', 'Troubled cells']) {
    await page.getByRole('checkbox', { name, exact: true }).check();
    await settled();
    seen.push(await pixels());
  }
  expect(new Set(seen.map(({ sum }) => sum)).size).toBe(4);
  expect(seen.map(({ red }) => red > 0)).toEqual([false, false, false, true]);
  await page.fill('#state', '2, 2');
  await expect.poll(() => reading('φ'), PATIENT).toBe('outside the band (∞)');
});

it('fits a phone, and takes a tap and a paper example', async () => {
  await open(linkTo({ scene: CIRCLE }), {
    viewport: { width: 340, height: 700 },
    hasTouch: true,
    isMobile: true,
  });
  await page.selectOption('#examples', { label: 'Cheng and Wang, 3.1' });
  await settled();
  await page.tap('canvas');
  await settled();
  const x = Number(await page.inputValue('#state'));
  const exact = Math.sin(2 * Math.atan2(Math.exp(-1) * Math.sin(x / 2), Math.cos(x / 2)));
  expect(Number(await reading('φ'))).toBeCloseTo(exact, 2);
  for (const summary of await page.locator('summary').all()) await summary.tap();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});
