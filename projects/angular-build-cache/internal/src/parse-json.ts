import * as v from 'valibot';

/** The value of some JSON from a record; `undefined` if it is absent, malformed or of another shape. */
export function parseJson<Value>(
  schema: v.GenericSchema<unknown, Value>,
  json: string | undefined,
): Value | undefined {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), json);
  return parsed.success ? parsed.output : undefined;
}
