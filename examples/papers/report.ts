// Recomputes the published tables into docs/papers.md, and draws the gallery.
// Arguments pick papers or `gallery`; the rest stays as it is.
import { readFileSync, writeFileSync } from 'node:fs';
import { aderReport } from './ader-report.js';
import { chengWangReport } from './cheng-wang-report.js';
import { drawGallery } from './gallery-page.js';
import { liShuReport, zhuQiuReport } from './gradient-report.js';
import { obstaclesReport } from './obstacles-report.js';

const REPORTS = {
  'cheng-wang': chengWangReport,
  obstacles: obstaclesReport,
  ader: aderReport,
  'li-shu': liShuReport,
  'zhu-qiu': zhuQiuReport,
};
const PAGE = new URL('../../docs/papers.md', import.meta.url);

const chosen = process.argv.slice(2);
const known = [...Object.keys(REPORTS), 'gallery'];
const unknown = chosen.find((name) => !known.includes(name));
if (unknown !== undefined)
  throw new Error(`There is no paper "${unknown}". Use any of: ${known.join(', ')}.`);

const computed = new Map<number, string>();
for (const [index, [name, report]] of Object.entries(REPORTS).entries())
  if (chosen.length === 0 || chosen.includes(name)) computed.set(index, (await report()).join('\n\n'));

const kept = readFileSync(PAGE, 'utf8')
  .trim()
  .split(/\n\n(?=## )/)
  .slice(1);
const sections = [
  '# The papers, recomputed',
  '`npm run papers` writes this page from the problems in `examples/papers/`, through the public API, in about twenty-five minutes; `npm run papers -- li-shu ader` renews only some. Entries read computed / printed = ratio.',
  ...Object.keys(REPORTS).flatMap((_, index) => computed.get(index) ?? kept[index] ?? []),
];
writeFileSync(PAGE, `${sections.join('\n\n')}\n`);

if (chosen.length === 0 || chosen.includes('gallery')) await drawGallery();
