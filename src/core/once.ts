/** Computes a value at its first use, and gives the same one ever after. */
export function once<T>(compute: () => T): () => T {
  let computed: { value: T } | undefined;
  return () => (computed ??= { value: compute() }).value;
}

/** Likewise, for each of a few keys. */
export function oncePer<Key, T>(compute: (key: Key) => T): (key: Key) => T {
  const computed = new Map<Key, T>();
  return (key) => {
    if (!computed.has(key)) computed.set(key, compute(key));
    return computed.get(key) as T;
  };
}
