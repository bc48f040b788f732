import { solve } from 'hjdg';
import { markdownTable } from '../examples/markdown.js';
import { liShuProblem } from '../examples/papers/gradient-examples.js';

/** Li and Shu's two formulations on their own problem: the least of five alternating rounds. */
export async function curlFreeSaving(): Promise<string> {
  const lines = [];
  for (const degree of [2, 3, 5]) {
    const least = { 'hu-shu': Infinity, 'li-shu': Infinity };
    for (let round = 0; round < 5; round++) {
      for (const scheme of ['hu-shu', 'li-shu'] as const)
        least[scheme] = Math.min(
          least[scheme],
          (await solve({ ...liShuProblem(40, degree), scheme, constant: 'means', cfl: 0.05 })).stats.seconds,
        );
    }
    const [components, potentials] = [degree * (degree + 1), ((degree + 1) * (degree + 2)) / 2 - 1];
    const seconds = Object.values(least);
    lines.push([
      degree,
      `${components}, ${potentials}`,
      ...seconds.map((own) => own.toPrecision(3)),
      (seconds[1] / seconds[0]).toFixed(2),
    ]);
  }
  return markdownTable(
    ['Degree', 'Test fields', "`'hu-shu'`, seconds", "`'li-shu'`, seconds", 'Ratio'],
    lines,
  );
}
