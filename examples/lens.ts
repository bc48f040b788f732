// A front passes a slow lens and three obstacles. Draws its arrival times and quickest paths to the file named, or lens.png.
import { writeFileSync } from 'node:fs';
import { shapes, travelTime } from 'hjdg';
import { plotPng, plotSvg } from 'hjdg/plot';

const obstacle = shapes.union(
  shapes.ball([3.6, 2.1], 0.45),
  shapes.box([4.6, -1], [4.9, 1.2]),
  shapes.polygon([
    [5.7, 1.5],
    [6.5, 1.9],
    [5.9, 2.5],
  ]),
);
const times = await travelTime({
  mesh: { lower: [0, 0], upper: [8, 3], cells: [80, 30] },
  speed: '1 - 0.65 * exp(-3 * ((x - 2)^2 + (y - 1.3)^2))',
  source: [[0.5, 1.5]],
  obstacle,
});

const goals = [
  [7.6, 2.6],
  [7.4, 1.2],
  [5.6, 0.3],
  [4.2, 0.6],
];
for (const goal of goals)
  console.log(`(${goal.join(', ')}) is reached at t = ${times.value(goal).toFixed(2)}`);

const [file = 'lens.png'] = process.argv.slice(2);
const plot = file.endsWith('.svg') ? plotSvg : plotPng;
const paths = goals.map((goal) => times.ray(goal));
writeFileSync(file, plot(times, { obstacle, paths, width: 800, fontSize: 14, levels: 20, legend: false }));
console.log(`Wrote ${file}`);
