import { expect, it } from 'vitest';
import { noteWarnings } from '../../src/cli/terminal.js';
import { hjdg, PLANE, useScratchFolder, write } from './helpers.js';

useScratchFolder();

it('prints warnings on stderr and in JSON, and still succeeds', async () => {
  write('plane.yaml', `${PLANE}obstacle: x + 5\n`);
  const { code, out, err } = await hjdg('solve plane.yaml --json');
  expect(code).toBe(0);
  expect(err).toMatch(/^hjdg: warning \(empty-shape\): obstacle: is nowhere negative.*\n$/);
  expect(JSON.parse(out).warnings).toMatchObject([{ code: 'empty-shape' }]);
  expect((await hjdg('converge plane.yaml -l 2')).err).toMatch(
    /mesh 1 of 2: warning.*\n.*mesh 2 of 2: warning/,
  );
});

it("escapes a warning's text, which may come from a checkpoint", () => {
  let err = '';
  noteWarnings({ out() {}, err: (text) => (err += text) }, [{ code: 'small-table', message: 'a\x1b[2J\nb' }]);
  expect(err).toBe('hjdg: warning (small-table): a\ufffd[2J b\n');
});
