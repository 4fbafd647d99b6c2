type Items = readonly unknown[] | Uint8Array | undefined;

export function sameItems(a: Items, b: Items): boolean {
  if (a === b || !a || !b) return a === b;
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
