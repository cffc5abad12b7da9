/** A value that is worked out on first use, and only once. */
export type Lazy<T> = () => T;

export function lazy<T>(compute: () => T): Lazy<T> {
  let result: { readonly value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}
