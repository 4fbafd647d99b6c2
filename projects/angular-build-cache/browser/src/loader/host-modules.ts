/**
 * The packages that loaded code may import, by specifier: each a module, as from `import * as`, or
 * a function that loads one when it is first needed.
 */
export type HostModules = Readonly<Record<string, object | (() => Promise<object>)>>;

type Exports = Record<string, unknown>;

/** The exports of a host's module, as one load of a build gets them. */
export async function exportsOf(
  modules: HostModules,
  specifier: string,
  loadId: string,
): Promise<Exports> {
  const given = modules[specifier];
  const exports = { ...(typeof given === 'function' ? await given() : given) } as Exports;
  return specifier === '@angular/core' ? withOwnComponentIds(exports, loadId) : exports;
}

/** A module that exports each of `names` from the object that `expression` gives. */
export function reexporting(expression: string, names: readonly string[]): string {
  const pairs = names.map((name, index) => [JSON.stringify(name), `$${index}`]);
  const bindings = pairs.map(([name, local]) => `${name}: ${local}`);
  const exports = pairs.map(([name, local]) => `${local} as ${name}`);
  return `const { ${bindings.join(', ')} } = ${expression};\nexport { ${exports.join(', ')} };`;
}

/**
 * Angular keeps a component's styles under an id that leaves them out, so after an edit of the
 * styles alone, the component would be shown with those of its earlier load.
 */
function withOwnComponentIds(core: Exports, loadId: string): Exports {
  const define = core['ɵɵdefineComponent'] as (metadata: unknown) => { id: string };
  const ɵɵdefineComponent: typeof define = (metadata) => {
    const definition = define(metadata);
    definition.id += `-${loadId}`;
    return definition;
  };
  return { ...core, ɵɵdefineComponent };
}
