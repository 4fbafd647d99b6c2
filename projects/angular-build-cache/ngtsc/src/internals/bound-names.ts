import { reach } from 'angular-build-cache/internal';

/** A form field binds many inputs of the control beside it by itself. */
const FORM_FIELDS = ['formField', 'field'];
const LISTS = ['attributes', 'inputs', 'outputs', 'templateAttrs'] as const;

type TemplateNode = Partial<Record<(typeof LISTS)[number], { name: string }[]>>;

/** The names by which some templates and host listeners may bind an input or an output; `undefined` if they may bind any. */
export function boundNamesIn(
  roots: readonly object[],
  listeners: readonly string[],
): string[] | undefined {
  // A target, as in `window:resize`, is no part of the name.
  const names = new Set(listeners.map((it) => it.slice(it.indexOf(':') + 1).trim()));
  // Not with Angular's visitor, which in some releases changes the template that it walks.
  const nodes = reach<TemplateNode>(roots, (node) =>
    Object.values<unknown>(node).flat().filter(isTemplateNode),
  );
  for (const node of nodes)
    for (const list of LISTS) node[list]?.forEach(({ name }) => names.add(name));
  return FORM_FIELDS.some((name) => names.has(name)) ? undefined : [...names].sort();
}

/** An expression has a `span` instead. */
const isTemplateNode = (value: unknown): value is TemplateNode =>
  typeof value === 'object' && value !== null && 'visit' in value && !('span' in value);
