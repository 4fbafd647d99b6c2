/** A value as it is quoted in an error message. */
export function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'string' && typeof value !== 'object') return String(value);
  try {
    const text = JSON.stringify(value);
    return text.length > 120 ? `${text.slice(0, 120)}…` : text;
  } catch {
    return 'an object';
  }
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | undefined)?.message ?? error);
}

export function assertString(name: string, value: unknown): asserts value is string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
}

export function assertArray(name: string, value: unknown): void {
  if (!Array.isArray(value)) throw wrongType(name, 'an array', value);
}

export function assertObject(name: string, value: unknown): asserts value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw wrongType(name, 'an object', value);
  }
}

/** Accepts `undefined`, for a limit that is left out, and `Infinity`, for one that is lifted. */
export function assertPositive(name: string, value: unknown, kind: 'integer' | 'number'): void {
  if (value === undefined) return;
  if (
    typeof value === 'number' &&
    value > 0 &&
    (kind === 'number' || Math.floor(value) === value)
  ) {
    return;
  }
  throw new RangeError(
    `angular-build-cache: ${name} is ${show(value)}. Pass a positive ${kind} or omit it.`,
  );
}

/** Refuses unknown names, because a misspelt option would silently do nothing. */
export function assertOptions(owner: string, options: unknown, known: readonly string[]): void {
  assertObject(`the options of ${owner}`, options);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(
      `angular-build-cache: ${owner} has no option ${show(unknown)}. It has: ${known.join(', ')}.`,
    );
  }
}

function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`angular-build-cache: ${name} must be ${expected}, but is ${show(value)}.`);
}
