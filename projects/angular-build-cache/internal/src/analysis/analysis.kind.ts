import * as v from 'valibot';
import { type Analysis, LINK_ROLES } from '../backend/results';
import type { Query } from '../engine/kind';
import type { StepContext } from './step-context';

/** What Angular registers for a module's classes. It depends on their templates and sheets. */
export const analysisKind: Query<number, Analysis, StepContext> = {
  name: 'analysis',
  version: 2,
  retention: { total: 16, alike: 16 },
  schema() {
    const [text, flag] = [v.string(), v.boolean()];
    const [maybeText, address] = [v.optional(text), v.strictTuple([text, text])];
    const style = v.object({
      className: text,
      sheet: maybeText,
      text: maybeText,
      template: maybeText,
      order: v.optional(v.number()),
    });
    const link = v.object({
      role: v.picklist(LINK_ROLES),
      to: address,
      owner: v.optional(address),
      isLibraryModule: v.optional(flag),
    });
    const binding = v.object({
      property: text,
      names: v.array(text),
      isRequired: flag,
      fingerprint: text,
    });
    const decoratedClass = v.object({
      name: text,
      kind: v.picklist(['component', 'directive', 'module', 'other']),
      identity: text,
      api: v.object({ whole: text, common: text, bindings: v.array(binding), isGeneric: flag }),
      listens: flag,
      needsModule: v.optional(flag),
      links: v.array(link),
      template: v.optional(v.object({ slots: v.array(text), preserveWhitespaces: flag })),
    });
    return v.object({
      resourcesHash: text,
      sheets: v.array(text),
      inlineStyles: v.array(text),
      bundled: v.optional(v.array(style)),
      classes: v.array(decoratedClass),
    });
  },
  place: (node, { program }) => program.files[node],
  key: (node, { program, project, evaluatedBy }) => ({
    source: program.files[node].hash,
    // Angular evaluates decorators across imports.
    values: evaluatedBy(node),
    inlineStyleLanguage: project.styles.inlineStyleLanguage,
  }),
  stateOf: (type, name, { states }) => states.of(type, name),
  paths: ({ sheets, bundled = [] }) => [
    ...sheets,
    ...bundled.flatMap(({ sheet, template }) => [sheet ?? [], template ?? []].flat()),
  ],
  compute: async (nodes, { backend, sliceOf }) => (await backend()).analyse(sliceOf(nodes)),
};
