import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { readCsv, readNpy } from 'hjdg/io';
import { plotSvg } from 'hjdg/plot';
import { describe, expect, it } from 'vitest';
import { loadProblem } from '../../src/cli/file/load.js';
import { ProgressLine } from '../../src/cli/progress.js';
import { refine } from '../../src/cli/refine.js';
import { hjdg, inProject, jsonOf, PLANE, useScratchFolder, write } from './helpers.js';
import { largestDifference } from '../helpers.js';

useScratchFolder();

const text = (path) => readFileSync(path, 'utf8');

/** It takes 10⁷ steps, so a test that began it would never end. */
const ENDLESS = `mesh: { lower: [0, 0], upper: [1, 1], cells: [30, 30], periodic: [true, true] }
hamiltonian: px
initial: sin(2*pi*x)
time: 1e5
`;

describe('the command line', () => {
  it('gives help for each command, within 100 columns', async () => {
    const { code, out } = await hjdg('--help');
    const names = [...out.split('Options')[0].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
    expect([code, names]).toEqual([0, ['solve', 'converge', 'export', 'examples']]);
    for (const name of names) {
      const help = await hjdg(`${name} -h`);
      expect(help).toEqual(await hjdg(`help ${name}`));
      expect(help.out).toMatch(`Usage: hjdg ${name}`);
      expect(help.out).not.toMatch(/.{101}/);
      for (const [option] of help.out.matchAll(/--[a-z-]+/g))
        expect(text(inProject('docs/command.md'))).toContain(option);
    }
  });

  it('takes short flags for long ones', async () => {
    expect(await hjdg('-v')).toEqual(await hjdg('--version'));
    write('p.yaml', PLANE);
    expect((await jsonOf('converge p.yaml -l 3')).rows.map(({ cells }) => cells)).toEqual([6, 24]);
  });

  it.each([
    ['', /Usage/],
    ['slove p.yaml', /Did you mean "solve"/],
    ['p.yaml', /"hjdg solve p.yaml"/],
    ['solve', /problem file is missing/],
    ['solve p.yaml a.npz', /got a.npz too/],
    ['solve p.yaml --ouy a.npz', /Did you mean "--out"/],
    ['solve p.yaml --out', /--out needs a value/],
    ['solve p.yaml --out --json', /--out needs a value/],
    ['solve p.yaml --json=1', /takes no value/],
    ['solve p.yaml --out a.jpg', /a.jpg: the extension must name a format/],
    ['solve p.yaml --set degree', /expected field=value/],
    ['solve p.yaml --set mesh.cells[2]=1', /list of 2/],
    ['solve p.yaml --set time.end=1', /time has no fields/],
    ['solve p.yaml --set times=[1,', /--set times=\[1,: /],
    ['solve p.yaml --checkpoint-every -1', /0 or more, but got -1/],
    ['converge p.yaml --levels 1', /from 2 to 12/],
    ['examples burger', /Did you mean "burgers"/],
  ])('"%s" is a misuse', async (line, message) => {
    write('p.yaml', PLANE);
    expect(await hjdg(line)).toEqual({ code: 2, out: '', err: expect.stringMatching(message) });
  });

  it('tells a run that fails from a wrong problem', async () => {
    write('p.yaml', PLANE);
    expect(await hjdg('solve p.yaml --set hamiltonian=-phi^2-1 --set time=9')).toMatchObject({
      code: 1,
      out: '',
    });
    expect(await hjdg('solve none.yaml')).toMatchObject({
      code: 3,
      err: expect.stringMatching(/cannot read none.yaml/),
    });
  });

  it('runs from the bundle, which has no HjdgError of its own', () => {
    const bin = inProject('dist/cli.js');
    expect(execFileSync(bin, ['--version'], { encoding: 'utf8' })).toBe(
      `${JSON.parse(text(inProject('package.json'))).version}\n`,
    );
    write('p.yaml', PLANE.replace('0.5', '2*pie'));
    expect(spawnSync(bin, ['solve', 'p.yaml'], { encoding: 'utf8' })).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^hjdg: p.yaml:7:9: time: unknown name/),
    });
    expect(text(bin)).not.toContain('class HjdgError');
  });
});

describe('outputs', () => {
  it('hold the solution, in every format', async () => {
    write(
      'p.yaml',
      `${PLANE}times: [0.25]\nsampling: { shape: [3, 2] }\nplot: { title: A plane, width: 200 }\n`,
    );
    const names = ['npz', 'npy', 'CSV', 'vtu', 'pvd', 'png', 'svg'].map((extension) => `r.${extension}`);
    const printed = await jsonOf(`solve p.yaml ${names.map((name) => `-o ${name}`).join(' ')}`);
    expect(printed).toMatchObject({
      kind: 'solve',
      time: 0.5,
      stats: { cells: 6, nodes: 96 },
      outputs: names,
    });
    expect(readdirSync('.').sort()).toEqual([...names, 'p.yaml', 'r-0.vtu', 'r-1.vtu'].sort());

    const truth = [0, 1, 2].flatMap((x) => [-1, 1].map((y) => x + 2 * y - 0.5));
    const archive = unzipSync(readFileSync('r.npz'));
    for (const { shape, values } of [
      readNpy(archive['phi.npy']),
      readNpy(readFileSync('r.npy')),
      readCsv(text('r.CSV'), { layout: 'points' }),
    ]) {
      expect(shape).toEqual([3, 2]);
      expect(largestDifference(values, truth)).toBeLessThan(1e-12);
    }
    expect(text('r.pvd')).toContain('timestep="0.25" file="r-0.vtu"');
    expect(text('r-1.vtu')).toBe(text('r.vtu'));
    expect(readFileSync('r.png').readUInt32BE(16)).toBe(200);
    expect(text('r.svg')).toContain('A plane');
  });

  it('take a slice of four axes', async () => {
    write(
      'p.yaml',
      'mesh: { lower: [0, 0, 0, 0], upper: [1, 1, 1, 1], cells: [1, 1, 1, 1] }\nhamiltonian: 1\ninitial: x + 2*z + 4*x4\ntime: 1\n',
    );
    expect((await hjdg('solve p.yaml -o r.vtu')).err).toMatch(/sampling.slice: VTK holds 3 axes/);
    await jsonOf(
      'solve p.yaml -o r.vtu -o r.npy -s sampling.slice.y=0 -s sampling.slice.x4=1/2 -s sampling.shape=[2,2]',
    );
    expect(largestDifference(readNpy(readFileSync('r.npy')).values, [1, 3, 2, 4])).toBeLessThan(1e-12);
  });

  it("show the problem's obstacle, with its parameters", async () => {
    write('p.yaml', `${PLANE}parameters: { r: 0.4 }\nobstacle: hypot(x - 1, y) - r\nplot: { width: 200 }\n`);
    await jsonOf('solve p.yaml -o r.svg');
    const solution = await solve(loadProblem('p.yaml', [], () => undefined).problem);
    expect(text('r.svg')).toBe(plotSvg(solution, { width: 200, obstacle: 'hypot(x - 1, y) - 0.4' }));
    expect(text('r.svg')).not.toBe(plotSvg(solution, { width: 200 }));
  });

  it('show a moving obstacle where it is when a backward path starts, and traced paths', async () => {
    const problem =
      'mesh: { lower: [0, 0], upper: [2, 2], cells: [4, 4] }\ndynamics: [-1, 0]\ntarget: x - 0.5\ntime: 0.5\n';
    write('p.yaml', `${problem}obstacle: hypot(x - 1 - t, y - 1.5) - 0.3\nplot: { width: 200 }\n`);
    await jsonOf('solve p.yaml -o default.svg');
    await jsonOf('solve p.yaml -o start.svg -s plot.obstacle=hypot(x-1,y-1.5)-0.3');
    await jsonOf('solve p.yaml -o traced.svg -s plot.trace=[[0.9,0.5]]');
    expect(text('default.svg')).toBe(text('start.svg'));
    expect(text('traced.svg').length).toBeGreaterThan(text('default.svg').length);
  });

  it.each([
    ['-o none/r.npz', 4, /none\/r.npz: the folder none does not exist/],
    ['-o folder.npz', 4, /folder.npz: it is a folder/],
    ['-o p.yaml/r.npz', 4, /p.yaml\/r.npz: a part of the path is a file/],
    ['-o ./c.csv', 4, /c.csv: it is an input/],
    ['-o soft.csv', 4, /soft.csv: it is an input/],
    ['-o hard.csv', 4, /hard.csv: it is an input/],
    ['-o r.npz -o ./r.npz', 4, /named twice/],
    ['-o r.pvd -o r-0.vtu', 4, /r-0.vtu: it is named twice/],
    ['--checkpoint p.yaml', 4, /p.yaml: it is an input/],
    ['--checkpoint none/c', 4, /the folder none does not exist/],
    ['-o r.npy -s sampling.shape=[5]', 3, /sampling.shape: has 1 entries/],
    ['-o r.csv -s sampling.shape=[5000,5000]', 3, /sampling.shape: .* pass the limit/],
    ['-o r.npz -s sampling.slice.w=0', 3, /^hjdg: --set sampling.slice.w=0: sampling.slice.w: /],
    ['-o r.npz -s axes=[x,times] -s times=[1]', 3, /another array called times/],
    ['-o r.vtu -s sampling.pieces=16 -s mesh.cells=[300,300]', 3, /sampling.pieces: .* pass the limit/],
    ['-o r.png -s plot.width=1e5', 3, /plot.width: .* pass the limit/],
    ['-o r.svg -s plot.slice.x=2 -s mesh.periodic=', 3, /plot.slice.x: /],
    ['-o r.svg -s plot.times=[3]', 3, /plot.times\[0\]: 3 was not kept/],
    ['-o r.svg -s plot.show=arrivalTime', 3, /plot.show: no arrival times/],
    ['-o r.svg -s plot.trace=[[0,0]]', 3, /plot.trace: only a reach/],
    ['-o r.svg -s obstacle=w', 3, /--set obstacle=w: obstacle: unknown name/],
    ['-s exact=w', 3, /exact: unknown name/],
  ])('"%s" is refused before the run', async (options, code, message) => {
    write('p.yaml', `${ENDLESS}tables: { c: { file: c.csv, lower: [0], upper: [1] } }\n`);
    write('c.csv', '1\n2\n');
    mkdirSync('folder.npz');
    symlinkSync('c.csv', 'soft.csv');
    linkSync('c.csv', 'hard.csv');
    const before = readdirSync('.');
    expect(await hjdg(`solve p.yaml ${options}`)).toEqual({
      code,
      out: '',
      err: expect.stringMatching(message),
    });
    expect([readdirSync('.'), text('c.csv')]).toEqual([before, '1\n2\n']);
  });

  it('replace a file whole, through a link', async () => {
    write('p.yaml', PLANE);
    write('real/r.csv', 'old');
    linkSync('real/r.csv', 'reader');
    symlinkSync('real/r.csv', 'r.csv');
    await jsonOf('solve p.yaml -o r.csv');
    expect([text('reader'), text('real/r.csv').slice(0, 7), lstatSync('r.csv').isSymbolicLink()]).toEqual([
      'old',
      'x,y,phi',
      true,
    ]);
  });

  it('go on past one that fails, and keep the result', async () => {
    write('p.yaml', PLANE);
    mkdirSync('gone');
    let errors = '';
    // The first sign of progress comes after the checks.
    const err = (line) => ((errors += line), rmSync('gone', { recursive: true, force: true }));
    const { code, out } = await hjdg('solve p.yaml -o a.csv -o gone/b.csv -o c.csv', { columns: 80, err });
    expect([code, out]).toEqual([4, expect.stringMatching(/Wrote a.csv\nWrote c.csv\n$/)]);
    expect(errors).toMatch(/cannot write gone\/b.csv[^]*the result is in a.checkpoint/);
    await jsonOf('export a.checkpoint -o b.csv');
    expect(text('b.csv')).toBe(text('a.csv'));
  });
});

it('progress gives the time that remains, on a terminal only', () => {
  const show = (columns) => {
    const lines = [];
    const line = new ProgressLine({ columns, err: (text) => lines.push(text.slice(4)) });
    line.show({ time: 2, fraction: 0.5, steps: 10 }, 1000);
    line.show({ time: 2.1, fraction: 0.525, steps: 11 }, 1100);
    line.show({ time: 2.5, fraction: 0.625, steps: 20 }, 31_000);
    line.erase();
    return lines;
  };
  expect(show(80)).toEqual(['50% (t = 2.000, step 10)', '62%, 1 min 30 s left (t = 2.500, step 20)', '']);
  expect(show(8)).toEqual(['50% (t ', '62%, 1 ', '']);
  expect(show(undefined)).toEqual([]);
});

describe('converge', () => {
  const WAVE =
    'mesh: { lower: [0], upper: [2*pi], cells: [8], periodic: [true] }\nhamiltonian: p\ninitial: sin(x)\ntime: 1\ndegree: 2\nexact: sin(x - t)\n';

  it.each([
    ['', 'exact', [8, 16, 32, 64]],
    [' -s exact=', 'next', [8, 16, 32]],
    [
      ' -s mesh.lower= -s mesh.upper= -s mesh.cells= -s mesh.edges=[[0,1,1.5,2.5,3,4,5,2*pi]]',
      'exact',
      [7, 14, 28, 56],
    ],
  ])('finds the order degree + 1 with "%s"', async (options, against, cells) => {
    write('p.yaml', WAVE);
    const printed = await jsonOf(`converge p.yaml${options}`);
    expect([printed.against, printed.rows.map((row) => row.cells)]).toEqual([against, cells]);
    expect(Math.abs(printed.rows.at(-1).order.l2 - 3)).toBeLessThan(0.15);
  });

  it('finds it on a Gmsh mesh with data on a tag', async () => {
    const wave = 'sin(x + y - t)';
    write(
      'p.json',
      JSON.stringify({
        mesh: inProject('test/fixtures/plate-41.msh'),
        hamiltonian: 'px',
        initial: wave,
        exact: wave,
        boundary: { inlet: { dirichlet: wave }, 7: { dirichlet: wave }, 'outer rim': { dirichlet: wave } },
        time: 0.2,
        degree: 2,
      }),
    );
    const { rows } = await jsonOf('converge p.json --levels 3');
    expect(rows.map(({ cells }) => cells)).toEqual([28, 112, 448]);
    expect(rows[2].order.l1).toBeGreaterThan(2.6);
  });

  it('splits simplices into ones that fill the domain and meet face to face', async () => {
    const counts = fc.array(fc.integer({ min: 1, max: 2 }), { minLength: 2, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(counts, async (cells) => {
        const fine = refine(meshes.box({ lower: cells.map(() => 0), upper: cells, cells }));
        const [corners, faces] = [cells.length + 1, new Map()];
        for (let first = 0; first < fine.simplices.length; first += corners) {
          const cell = fine.simplices.slice(first, first + corners).sort();
          for (const face of [...cell].map((left) => cell.filter((own) => own !== left).join()))
            faces.set(face, (faces.get(face) ?? 0) + 1);
        }
        const volume = cells.reduce((a, b) => a * b);
        const surface = cells.reduce((sum, count) => sum + (2 * volume) / count, 0);
        expect([...faces.values()].filter((count) => count === 1).length).toBe(
          surface * (corners === 3 ? 2 : 8),
        );
        const solution = await solve({ mesh: fine, hamiltonian: '0', initial: -1, time: 0, degree: 1 });
        expect(solution.volume()).toBeCloseTo(volume, 10);
      }),
      { numRuns: 6 },
    );
  });

  it('prints the coarse rows when a fine mesh fails', async () => {
    write('p.yaml', `${WAVE}adapt: { levels: 1, maxCells: 30 }\n`);
    const { code, out, err } = await hjdg('converge p.yaml');
    expect([code > 0, out, err]).toEqual([
      true,
      expect.stringMatching(/^8 /m),
      expect.stringMatching(/maxCells/),
    ]);
  });
});

describe('examples', () => {
  const NAMES = readdirSync(inProject('examples/problems')).flatMap(
    (file) => file.match(/.*(?=\.yaml)/) ?? [],
  );

  it('are listed, with several of each kind', async () => {
    const rows = (await hjdg('examples')).out
      .trim()
      .split('\n')
      .map((row) => row.split(/ {2,}/));
    expect(rows.map(([name]) => name)).toEqual(NAMES);
    for (const kind of ['solve', 'reach', 'travelTime', 'signedDistance'])
      expect(rows.filter((row) => row[1] === kind).length).toBeGreaterThan(2);
  });

  it.each(NAMES)('%s is written out and runs', async (name) => {
    expect((await hjdg(`examples ${name} --to new`)).code).toBe(0);
    const { error, stats } = await jsonOf(`solve new/${name}.yaml -o r.svg -s degree=1 -s plot.width=200`);
    expect([stats.steps > 0, existsSync('r.svg')]).toEqual([true, true]);
    if (error) expect(error.l1).toBeLessThan(0.03);
  });

  it('never replace a file that was changed', async () => {
    expect((await hjdg('examples --all')).code).toBe(0);
    expect((await hjdg('examples layers')).code).toBe(0);
    write('layers.csv', 'mine');
    expect([(await hjdg('examples layers')).code, text('layers.csv')]).toEqual([4, 'mine']);
  });
});

it("the manual's commands print what it says", async () => {
  const page = text(inProject('docs/command.md'));
  for (const [, contents, name] of page.matchAll(/^```(?:yaml|csv)\n(# (\S+)\n.*?)^```/gms))
    write(name, contents);
  const commands = [...page.matchAll(/^\$ hjdg (.*)\n((?:[^$`].*\n)*)/gm)];
  expect(commands.length).toBeGreaterThan(4);
  for (const [, line, expected] of commands) {
    const { out, err } = await hjdg(line);
    const pattern = expected.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*');
    expect(out + err).toMatch(new RegExp(`^${pattern}$`));
  }
});
