// Compiles one target of asconfig.json, and writes beside its binary what the compiler knows of its interface:
// the exported functions, the layout of each `@unmanaged` class, and the exported constants and enums.
import { writeFileSync } from 'node:fs';
import process from 'node:process';
import { CommonFlags, DecoratorFlags, ElementKind } from 'assemblyscript';
import asc from 'assemblyscript/asc';

const typeName = (type) => type.getClass()?.name ?? type.toString();

function signatureOf(program, prototype) {
  const { signature } = program.resolver.resolveFunction(prototype, null);
  return {
    parameters: prototype.functionTypeNode.parameters.map(({ name }, index) => [
      name.text,
      typeName(signature.parameterTypes[index]),
    ]),
    result: typeName(signature.returnType),
  };
}

function layoutOf(program, prototype) {
  const { members, nextMemoryOffset } = program.resolver.resolveClass(prototype, null);
  const fields = [...members.values()].filter(({ instance }) => instance?.isField);
  return {
    bytes: nextMemoryOffset,
    fields: fields.map(({ name, instance }) => [name, instance.memoryOffset, typeName(instance.type)]),
  };
}

/** Of a global that is a constant number. */
function valueOf(binaryen, module, { internalName }) {
  const global = module.getGlobal(internalName);
  const { mutable = true, init } = global ? binaryen.getGlobalInfo(global) : {};
  return mutable ? undefined : binaryen.getExpressionInfo(init).value;
}

function interfaceOf({ program, binaryen }, module, entry) {
  const found = { kernels: {}, records: {}, constants: {}, enums: {} };
  const add = (group, name, value) => {
    if (name in found[group]) throw new Error(`assembly/ declares ${name} twice. Rename one.`);
    found[group][name] = value;
  };
  const addKernels = (file) => {
    for (const [name, element] of file.exports ?? [])
      if (element.kind === ElementKind.FunctionPrototype) add('kernels', name, signatureOf(program, element));
    file.exportsStar?.forEach(addKernels);
  };
  addKernels(program.filesByName.get(entry.replace(/\.ts$/, '')));

  for (const [path, file] of program.filesByName) {
    if (!path.startsWith('assembly/')) continue;
    for (const [name, element] of file.members ?? []) {
      if (element.parent !== file) continue;
      if (element.kind === ElementKind.ClassPrototype && element.hasDecorator(DecoratorFlags.Unmanaged))
        add('records', name, layoutOf(program, element));
      if (!element.is(CommonFlags.Export)) continue;
      if (element.kind === ElementKind.Global) add('constants', name, valueOf(binaryen, module, element));
      if (element.kind === ElementKind.Enum)
        add(
          'enums',
          name,
          Object.fromEntries([...element.members].map(([key, own]) => [key, own.constantIntegerValue.low])),
        );
    }
  }
  return found;
}

const [target, entry] = process.argv.slice(2);
class Describe {
  afterCompile(module) {
    writeFileSync(`build/${target}.json`, JSON.stringify(interfaceOf(this, module, entry)));
  }
}
const { error } = await asc.main([entry, '--target', target], {
  stderr: process.stderr,
  transforms: [Describe],
});
if (error) throw error;
