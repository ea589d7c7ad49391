/** A getter of all typed arrays. It reads internal slots, so no object can lie to it. */
export function intrinsic<Result>(property: PropertyKey): (value: unknown) => Result {
  const shared = Object.getPrototypeOf(Int8Array.prototype) as object;
  const { get } = Object.getOwnPropertyDescriptor(shared, property) as { get: () => Result };
  return Function.prototype.call.bind(get) as (value: unknown) => Result;
}
