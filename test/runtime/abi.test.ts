import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { AxisRecord, PlanRecord } from '../../build/abi.js';
import { Runtime } from '../../src/runtime/runtime.js';

it('the generated types declare every kernel, with its number of arguments', () => {
  const declared = [...readFileSync('build/abi.d.ts', 'utf8').matchAll(/^ {2}(\w+): \((.*)\) =>/gm)];
  const kernels = Object.entries(new Runtime().kernels).filter(([, value]) => typeof value === 'function');
  expect(Object.fromEntries(declared.map(([, name, list]) => [name, list.split(':').length - 1]))).toEqual(
    Object.fromEntries(kernels.map(([name, { length }]) => [name, length])),
  );
});

it.each([AxisRecord, PlanRecord])("a record's fields do not overwrite each other", (layout) => {
  const { heap } = new Runtime();
  const sample = { u8: () => 1, i32: (index) => -index - 1, f64: (index) => index + 0.5 };
  const values = Object.entries(layout.fields).map(([name, [, storage]], index) => [
    name,
    sample[storage](index),
  ]);
  const record = heap.storeRecord(layout, Object.fromEntries(values));
  expect(values.map(([name]) => [name, heap.readField(layout, record, name)])).toEqual(values);
});
