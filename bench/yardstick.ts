import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readDoubles, type Row } from './rows.js';

const COMPILER = process.env.CC ?? 'cc';
const FLAGS = ['-O3', '-ffast-math', `-march=${process.arch === 'x64' ? 'x86-64-v3' : 'native'}`];
const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export const hasCompiler = spawnSync(COMPILER, ['--version']).status === 0;

interface Report {
  seconds: number;
  nsPerNodeStage: number;
  error?: number;
}

/** Builds the yardstick for a row and runs it once. `measure` stands in where it has no exact solution. */
export function runYardstick(
  { yardstick, problem }: Row,
  measure: (samples: Float64Array) => number,
): Required<Report> {
  mkdirSync(path('../build'), { recursive: true });
  const [program, samples] = [path('../build/weno5'), path('../build/weno5.f64')];
  execFileSync(COMPILER, [
    ...FLAGS,
    `-D${yardstick.problem}`,
    path('yardstick/weno5.c'),
    '-lm',
    '-o',
    program,
  ]);
  const report = JSON.parse(
    execFileSync(program, [String(yardstick.nodes), String(problem.time), samples], { encoding: 'utf8' }),
  ) as Report;
  return { ...report, error: report.error ?? measure(readDoubles(samples)) };
}
