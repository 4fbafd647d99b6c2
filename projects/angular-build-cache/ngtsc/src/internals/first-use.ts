export type Field = readonly [holder: object, name: string];

/** Runs `prepare` when any of the fields is first read or set. Afterwards they are plain fields again. */
export function beforeFirstUse(fields: readonly Field[], prepare: () => void): void {
  const values = fields.map(([holder, name]): unknown => Reflect.get(holder, name));
  const restore = (): void => {
    fields.forEach(([holder, name], index) =>
      Object.defineProperty(holder, name, { value: values[index], writable: true }),
    );
    prepare();
  };
  const accessorFor = ([holder, name]: Field): PropertyDescriptor => ({
    get: (): unknown => (restore(), Reflect.get(holder, name)),
    set: (value: unknown) => (restore(), Reflect.set(holder, name, value)),
  });
  for (const field of fields) Object.defineProperty(...field, accessorFor(field));
}
