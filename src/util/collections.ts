/** Groups and sorts lists, fills caches, and reads parsed data without trusting its shape. */

export type JsonObject = Record<string, unknown>;

/** Groups items by key, keeping the order of both. Node 20 has no `Map.groupBy`. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}

/** Returns the items by descending weight, and weighs each only once. */
export function sortByWeight<Item>(items: Item[], weigh: (item: Item) => number): Item[] {
  const weights = new Map(items.map((item) => [item, weigh(item)]));
  return items.toSorted((left, right) => weights.get(right)! - weights.get(left)!);
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Follows `keys` into nested objects, and returns undefined if one is missing. */
export function valueAt(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), data);
}

/** Returns the map's value for the key, which is made and stored on first use. */
export function getOrCreate<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** Returns a function that computes each key's value only once, and keeps it for as long as the function lives. */
export function memoise<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => getOrCreate(values, key, () => compute(key));
}
