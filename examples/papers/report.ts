// Recomputes the published tables and writes them to docs/papers.md.
import { writeFileSync } from 'node:fs';
import { aderReport } from './ader-report.js';
import { chengWangReport } from './cheng-wang-report.js';
import { liShuReport, zhuQiuReport } from './gradient-report.js';
import { obstaclesReport } from './obstacles-report.js';

const sections = [
  '# The papers, recomputed',
  '`npm run papers` writes this page from the problems in `examples/papers/`, through the public API, in about a quarter of an hour. Entries read computed / printed = ratio.',
  ...(await chengWangReport()),
  ...(await obstaclesReport()),
  ...(await aderReport()),
  ...(await liShuReport()),
  ...(await zhuQiuReport()),
];
writeFileSync(new URL('../../docs/papers.md', import.meta.url), `${sections.join('\n\n')}\n`);
