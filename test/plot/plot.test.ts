import fc from 'fast-check';
import { HjdgError, shapes, signedDistance, solve, travelTime } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { plotPng, plotSvg } from 'hjdg/plot';
import { beforeAll, describe, expect, it } from 'vitest';
import { COLORS } from '../../src/plot/colors.js';
import { Raster } from '../../src/plot/render/raster.js';
import { outlineStroke } from '../../src/plot/render/stroke.js';
import { ticksIn } from '../../src/plot/ticks.js';
import { parseXml, read, rgb } from './helpers.js';

const { abs, hypot, PI, sin } = Math;
const WHITE = [255, 255, 255];
const square = { lower: [-2, -2], upper: [2, 2], cells: [12, 12] };
const still = (mesh, initial, more = {}) =>
  solve({ mesh, hamiltonian: '0', initial, time: 0, degree: 2, ...more });
const growing = { mesh: square, hamiltonian: 'hypot(px, py)', initial: 'hypot(x - 0.3, y + 0.2) - 0.5' };
const worst = (points, miss) => Math.max(...points.map((point) => abs(miss(point))));

function expectValue(picture, [x, y], value) {
  const [low, high] = picture.valuesAt(x, y);
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
  return high - low;
}

let ramp, line;
beforeAll(async () => {
  ramp = await still({ lower: [1, -1], upper: [4, 1], cells: [3, 2] }, 'x + 3*y');
  line = await still({ lower: [0], upper: [1], cells: [4] }, 'x');
});

describe('filled contours', () => {
  it.each([
    {},
    { colors: 'magma' },
    { colors: 'greys', levels: 20 },
    { view: { x: [1.1, 3.9] }, equalScales: false },
  ])('have the colours that the bar gives their values, with %j', (options) => {
    const picture = read(ramp, options);
    for (const [x, y] of [
      [1.35, -0.7],
      [3.65, -0.8],
      [1.2, 0.85],
      [3.7, 0.85],
    ])
      expect(expectValue(picture, [x, y], x + 3 * y)).toBeLessThan(0.8);
  });

  it('follow given levels, and a range whose end colours take what is beyond', () => {
    const [low, high] = read(ramp, { levels: [0, 2, 4, 6] }).valuesAt(3, 0);
    expect([Math.round(low), Math.round(high)]).toEqual([2, 4]);
    expectValue(read(ramp, { range: [1, 2] }), [3.5, 0.5], 1.97);
  });

  it('are blue below zero and red above it where the values change sign', () => {
    const options = { colors: 'blue-red', show: 'value' };
    const picture = read(ramp, options);
    const [below, above] = [picture.colorAt(1.1, -0.95), picture.colorAt(3.7, 0.85)];
    expect([below[2] - below[0] > 20, above[0] - above[2] > 20]).toEqual([true, true]);
    expect(plotSvg(ramp)).toBe(plotSvg(ramp, options));
  });

  it("run from viridis's purple to its yellow", () => {
    const picture = read(ramp, { colors: 'viridis', range: [1, 2], levels: 50 });
    const ends = [...picture.colorAt(1.1, -0.95), ...picture.colorAt(3.7, 0.85)];
    const published = [...rgb('#440154'), ...rgb('#fde725')];
    expect(worst([...ends.keys()], (at) => ends[at] - published[at])).toBeLessThan(12);
  });

  it('leave out the legend and the colour bar when told', () => {
    const partsOf = (options) => {
      const { texts } = read(ramp, { compare: { rival: 'x - 2' }, labels: { value: 'depth' }, ...options });
      return ['rival', 'depth'].filter((text) => texts.includes(text));
    };
    expect([{}, { legend: false }, { colorBar: false }].map(partsOf)).toEqual([
      ['rival', 'depth'],
      ['depth'],
      ['rival'],
    ]);
  });

  it('keep equal scales, and the size that was asked for', () => {
    const { frame, image } = read(ramp, { width: 333, height: 401 });
    expect([image().width, image().height]).toEqual([333, 401]);
    expect((frame.right - frame.left) / (frame.bottom - frame.top)).toBeCloseTo(1.5, 1);
  });

  it.each([0, -7.5, 1e-30])('give the constant %d one colour, and name it', async (value) => {
    const picture = read(await still(square, value, { time: 0.1, hamiltonian: 'px' }), { times: [] });
    expect(picture.colorAt(-1.3, 0.4)).toEqual(picture.colorAt(1.7, -1));
    expect(picture.colorAt(0.5, 0.5)).not.toEqual(WHITE);
    expect(picture.texts.at(-3)).toBe(String(value).replace('-', '−'));
  });

  it('show a signed distance', async () => {
    const picture = read(await signedDistance({ mesh: square, shape: 'x^2 + y^2 - 1', degree: 2 }));
    expectValue(picture, [0.5, 0], -0.5);
    expectValue(picture, [1.2, 1.2], hypot(1.2, 1.2) - 1);
  });

  it('show travel times and arrival times, and what is never reached', async () => {
    const travel = await travelTime({ mesh: square, source: growing.initial, time: 1, degree: 2 });
    const front = await solve({ ...growing, time: 1, arrivalTime: true, degree: 2 });
    for (const picture of [read(travel), read(front, { show: 'arrivalTime' })]) {
      expectValue(picture, [1.425, -0.2], 0.625);
      expect(picture.colorAt(-1.7, 1.7)).toEqual(rgb(COLORS.above));
      expect(picture.texts).toEqual(expect.arrayContaining(['arrival time', 'not reached']));
    }
  });

  it('tint both sides of a narrow band', async () => {
    const mesh = { ...square, cells: [30, 30] };
    const picture = read(await solve({ ...growing, mesh, time: 0.7, narrowBand: true, degree: 2 }));
    expect(picture.colorAt(0.3, -0.2)).toEqual(rgb(COLORS.below));
    expect(picture.colorAt(-1.8, 1.8)).toEqual(rgb(COLORS.above));
    expectValue(picture, [1.65, -0.2], 0.15);
  });

  it('end at the rim of a mesh', async () => {
    const picture = read(await still(meshes.disk({ radius: 1, size: 0.2 }), 'x + 2'));
    expect(picture.colorAt(0.75, 0.75)).toEqual(WHITE);
    expectValue(picture, [0.65, 0.65], 2.65);
    expect(worst(picture.strokes()[0].flat(), ([x, y]) => hypot(x, y) - 1)).toBeLessThan(0.01);
  });

  it('slice at the middle of further axes, or where told', async () => {
    const mesh = { lower: [0, 0, 0, 2], upper: [1, 1, 4, 4], cells: [1, 1, 1, 1] };
    const result = await still(mesh, 'x + 2*y + 10*z + 100*x4', { degree: 1 });
    const middle = read(result);
    expect(middle.texts).toContain('z = 2, x4 = 3');
    expectValue(middle, [0.3, 0.6], 321.5);
    const told = read(result, { slice: { x: 0.25, x4: 2 } });
    expect(told.texts).toEqual(expect.arrayContaining(['y', 'z', 'x = 0.25, x4 = 2']));
    expectValue(told, [0.5, 3], 231.25);
  });
});

describe('lines', () => {
  it('put each front on its circle, in the SVG and in the PNG', async () => {
    const times = [0, 0.4, 0.8];
    const picture = read(await solve({ ...growing, times }), { show: 'fronts', width: 600 });
    const fronts = picture.strokes();
    expect(fronts.map(({ length }) => length)).toEqual([1, 1, 1]);
    const colors = picture.elements
      .filter((own) => own.isData && own.stroke)
      .map(({ stroke }) => rgb(stroke));
    times.forEach((time, index) => {
      expect(worst(fronts[index][0], ([x, y]) => hypot(x - 0.3, y + 0.2) - 0.5 - time)).toBeLessThan(0.005);
      expect(picture.texts).toContain(`t = ${time}`);
      const drawn = picture.colorAt(0.8 + time, -0.2);
      expect(worst([0, 1, 2], (channel) => drawn[channel] - colors[index][channel])).toBeLessThan(80);
    });
    expect(picture.colorAt(1, -0.2)).toEqual(WHITE);
  });

  it('draw a curve for each time, and a comparison at each', async () => {
    const mesh = { lower: [0], upper: [2 * PI], cells: [16], periodic: [true] };
    const result = await solve({ mesh, hamiltonian: 'p', initial: 'sin(x)', times: [1, 2] });
    const picture = read(result, { compare: { twice: 'a * sin(x - t)' }, parameters: { a: 2 } });
    const [[first], [second], dashed] = picture.strokes();
    expect(worst(first, ([x, y]) => y - sin(x - 1))).toBeLessThan(0.01);
    expect(worst(second, ([x, y]) => y - sin(x - 2))).toBeLessThan(0.01);
    expect(second.at(-1)[0]).toBeCloseTo(2 * PI, 2);
    expect(dashed.map((own, at) => worst(own, ([x, y]) => y - 2 * sin(x - 1 - at)) < 0.01)).toEqual([
      true,
      true,
    ]);
  });

  it('thin many times to eight, the last among them', async () => {
    const times = Array.from({ length: 40 }, (_, index) => (index + 1) / 40);
    const result = await still({ lower: [0], upper: [1], cells: [2] }, 'x', { times, time: 1 });
    const names = read(result).texts.filter((text) => text.startsWith('t = '));
    expect([names.length, names.at(-1)]).toEqual([8, 't = 1']);
  });

  it.each([
    ['formula', 'x - c', { parameters: { c: 2 } }],
    ['function', ([x]) => x - 2],
    ['table', { lower: [1, -1], upper: [4, 1], shape: [2, 2], values: [-1, -1, 2, 2] }],
    ['named table', 'f(x)', { tables: { f: { lower: [1], upper: [4], shape: [2], values: [-1, 2] } } }],
  ])('fill an obstacle given as a %s', (_kind, obstacle, more) => {
    const picture = read(ramp, { obstacle, ...more });
    expect(picture.colorAt(1.96, 0.5)).toEqual(rgb(COLORS.obstacle));
    expectValue(picture, [2.05, 0.4], 3.25);
  });

  it('project paths, and wrap them on a periodic axis', async () => {
    const mesh = { lower: [0, 0, 0], upper: [1, 1, 1], cells: [1, 1, 1], periodic: [true, false, false] };
    const paths = [
      [],
      [
        [0.5, 0.9, 0.3],
        [1.3, 0.1, 0.3],
      ],
    ];
    const picture = read(await still(mesh, 1), { paths, slice: { y: 0 }, width: 800 });
    for (const x of [0.1, 0.6, 0.95]) expect(picture.colorAt(x, 0.3)).toEqual(rgb(COLORS.path));
    expect(picture.colorAt(0.4, 0.3)).toEqual(picture.colorAt(0.4, 0.8));
  });

  const edgesOf = (result, options) =>
    read(result, { mesh: true, times: [], ...options }).strokes((own) => own.opacity)[0];

  it('draw each edge of boxes and of triangles once', async () => {
    expect(edgesOf(ramp)).toHaveLength(3 * 3 + 4 * 2);
    expect(edgesOf(line).map(([[x]]) => Math.round(100 * abs(x)))).toEqual([0, 25, 50, 75, 100]);
    const mesh = meshes.disk({ radius: 1, size: 0.4 });
    // Euler's formula.
    expect(edgesOf(await still(mesh, 1))).toHaveLength(
      mesh.vertices.length / 2 + mesh.simplices.length / 3 - 1,
    );
  });

  it('draw the finest cells of an adaptive mesh where they are', async () => {
    const adapt = { levels: 2, kinks: false, region: shapes.ball([1, 1], 0.2) };
    const edges = edgesOf(await still({ ...square, cells: [4, 4] }, 1, { adapt }));
    const finest = edges.filter(([[a, b], [c, d]]) => abs(hypot(a - c, b - d) - 0.25) < 0.01);
    expect(finest.length).toBeGreaterThan(11);
    expect(Math.min(...finest.flat(2))).toBeGreaterThan(-1.01);
  });

  it('cut a tetrahedron by the slice', async () => {
    const mesh = { dimension: 3, vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], simplices: [0, 1, 2, 3] };
    const corners = edgesOf(await still(mesh, 1), { slice: { z: 0.3 } }).map(([from]) =>
      from.map((x) => Math.round(100 * abs(x))).join(),
    );
    expect(corners.sort()).toEqual(['0,0', '0,70', '70,0']);
  });
});

describe('text', () => {
  it('stays text, whatever it holds', () => {
    const pieces = fc.oneof(
      fc.constantFrom(
        '<script>',
        '</text>',
        '&amp;',
        '"',
        "'",
        ']]>',
        '<!--',
        '\0',
        '\ud800',
        '\uffff',
        '\n',
      ),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const texts = fc.array(pieces, { maxLength: 6 }).map((parts) => `a${parts.join('')}z`);
    const draw = (text) =>
      parseXml(
        plotSvg(line, { title: text, labels: { x: text, y: text }, compare: { [text]: 0 }, width: 300 }),
      );
    const usual = draw('az').map(({ name }) => name);
    const visible = (text) => text.replace(/[\s\p{Cc}\p{Cs}\ufffd-\uffff]/gu, '');
    fc.assert(
      fc.property(texts, (text) => {
        const elements = draw(text);
        expect(elements.map(({ name }) => name)).toEqual(usual);
        expect(elements.filter((own) => visible(own.text) === visible(text))).toHaveLength(5);
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  it("is antialiased in a PNG, at the SVG's place and with Arial's widths", () => {
    const picture = read(line, { title: 'HHHH', fontSize: 20, width: 400 });
    const title = picture.elements.findLast(({ text }) => text === 'HHHH');
    const inked = [];
    for (let y = 0; y < picture.frame.top - 2; y++)
      for (let x = picture.frame.left; x < 400; x++)
        if (picture.pixel(x, y)[0] < 255) inked.push([x, y, picture.pixel(x, y)[0]]);
    const [xs, ys, shades] = [0, 1, 2].map((part) => inked.map((own) => own[part]));
    // An H advances 0.722 em, with 0.08 em clear on each side.
    const half = (title['font-size'] * (4 * 0.722 - 0.16)) / 2;
    expect(abs(Math.min(...xs) - (title.x - half))).toBeLessThan(1.5);
    expect(abs(Math.max(...xs) - (Number(title.x) + half))).toBeLessThan(1.5);
    expect(abs(Math.max(...ys) - title.y)).toBeLessThan(1.5);
    expect(new Set(shades).size).toBeGreaterThan(6);
  });

  it('labels ticks with their own values, at any scale and offset', () => {
    const share = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(share(-30, 30), share(-1, 1), share(0, 9), share(0, 9), (power, start, offset, count) => {
        const length = 10 ** power;
        const low = start * length * 10 ** offset;
        const ticks = ticksIn([low, low + length], count);
        expect(ticks.length).toBeGreaterThan(1);
        expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
        for (const { value, label } of ticks) {
          expect(abs((value - low) / length - 0.5)).toBeLessThan(0.501);
          expect(abs(Number(label.replaceAll('−', '-')) - value)).toBeLessThan(1e-4 * length);
        }
      }),
      { seed: 7, numRuns: 500 },
    );
  });
});

describe('the raster', () => {
  const inkOf = (rings) => {
    const raster = new Raster(60, 60);
    raster.fill(rings, '#000000', 1, { left: 0, top: 0, right: 60, bottom: 60 });
    return raster.pixels.reduce((sum, value) => sum + (255 - value), 0) / (3 * 255);
  };

  it("lays as much ink as a triangle's area", () => {
    const place = fc.integer({ min: 0, max: 6000 }).map((hundredths) => hundredths / 100);
    const point = fc.tuple(place, place);
    fc.assert(
      fc.property(point, point, point, (a, b, c) => {
        const area = abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
        expect(abs(inkOf([[a, b, c]]) - area)).toBeLessThan(2.5);
      }),
      { seed: 7 },
    );
  });

  it('inks a line once where it doubles back, and only the dashes of a dashed one', () => {
    const [from, to] = [
      [10, 10],
      [40, 50],
    ];
    expect(abs(inkOf(outlineStroke({ lines: [[from, to, from]], width: 4 })) - (200 + 4 * PI))).toBeLessThan(
      2,
    );
    const dashes = inkOf(outlineStroke({ lines: [[from, to]], width: 2, dash: [6, 4.5] }));
    expect(abs(dashes - 5 * (12 + PI))).toBeLessThan(3);
  });
});

describe('errors', () => {
  const errorOf = (draw) => {
    try {
      draw();
    } catch (error) {
      return error;
    }
  };
  const fails = () => {
    throw new Error('no');
  };

  it.each([
    [null, 'invalid-field', 'options', /expected options/],
    [{ titel: 'a' }, 'unknown-field', 'options.titel', /Did you mean "title"/],
    [{ title: 'a'.repeat(201) }, 'invalid-field', 'options.title', /200 characters/],
    [{ width: 10 }, 'invalid-field', 'options.width', /at least 64/],
    [{ height: 1e9 }, 'too-large', 'options.height', /limit of 6000/],
    [{ fontSize: 300 }, 'invalid-field', 'options.fontSize', /no room/],
    [{ colors: 'viridus' }, 'invalid-field', 'options.colors', /Did you mean "viridis"/],
    [{ range: [1, 1] }, 'invalid-field', 'options.range', /increasing/],
    [{ levels: [0, 2, 1] }, 'invalid-field', 'options.levels', /increasing/],
    [{ slice: { z: 0 } }, 'unknown-field', 'options.slice.z', /x, y/],
    [{ slice: { y: 2 } }, 'outside-mesh', 'options.slice.y', /from -1 to 1/],
    [{ slice: { x: 2, y: 0 } }, 'invalid-field', 'options.slice', /no axis is left/],
    [{ slice: { y: 0 }, view: { y: [0, 1] } }, 'unknown-field', 'options.view.y', /no such axis is drawn/],
    [{ slice: { y: 0 }, show: 'fronts' }, 'unsupported', 'options.show', /two axes/],
    [{ show: 'arrivalTime' }, 'invalid-field', 'options.show', /arrivalTime: true/],
    [{ times: [3] }, 'invalid-field', 'options.times[0]', /not kept/],
    [{ obstacle: 'x - r' }, 'unknown-name', 'options.obstacle', /column 5/],
    [{ obstacle: fails }, 'callback-failed', 'options.obstacle', /threw/],
    [{ compare: { a: () => '1' } }, 'invalid-field', 'options.compare.a', /return a number/],
    [{ compare: { ...Array(7).fill(0) } }, 'too-large', 'options.compare', /limit of 6/],
    [{ paths: [[[1, 2, 3]]] }, 'invalid-field', 'options.paths[0][0]', /2 axes/],
    [{ paths: [[[1, NaN]]] }, 'invalid-field', 'options.paths[0][0][1]', /finite/],
  ])('name the fault in %j', (options, code, field, message) => {
    const error = errorOf(() => plotPng(ramp, options && { width: 200, ...options }));
    expect(error).toBeInstanceOf(HjdgError);
    expect(error).toMatchObject({ code, field, message: expect.stringMatching(message) });
  });

  it('ask for a promise to be awaited', () => {
    expect(errorOf(() => plotSvg(Promise.resolve(ramp)))).toMatchObject({ field: 'result' });
  });

  it('never leave a number unwritten, at any size or view', () => {
    const side = fc.integer({ min: 64, max: 200 });
    const interval = fc
      .tuple(fc.integer({ min: -5, max: 5 }), fc.integer({ min: -12, max: 200 }))
      .map(([low, power]) => [low, low + 10 ** power]);
    const options = fc.record(
      {
        width: side,
        height: side,
        view: fc.record({ x: interval }),
        range: interval,
        mesh: fc.boolean(),
        equalScales: fc.boolean(),
      },
      { requiredKeys: ['width'] },
    );
    fc.assert(
      fc.property(fc.boolean(), options, (isLine, own) => {
        expect(plotSvg(isLine ? line : ramp, own)).not.toMatch(/NaN|Infinity|undefined/);
      }),
      { seed: 7, numRuns: 60 },
    );
  });
});
