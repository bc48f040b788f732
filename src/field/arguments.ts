/**
 * Whether a function could read its argument at `index`. One that declares fewer parameters cannot, unless it has
 * defaults, a rest parameter or `arguments`, or its source is hidden.
 */
export function mayRead(callback: (...args: never[]) => unknown, index: number): boolean {
  if (callback.length > index) return true;
  const source = Function.prototype.toString.call(callback);
  const parameters = source.slice(0, source.search(/=>|\)/));
  return /=|\.\.\.|\//.test(parameters) || /\barguments\b|\[native code\]/.test(source);
}
