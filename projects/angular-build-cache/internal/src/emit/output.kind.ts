import * as v from 'valibot';
import type { AnalysedProgram } from '../analysis/analyser';
import type { EmitSlice, ModuleAssets } from '../backend/backend';
import type { Check, OutputFile } from '../backend/results';
import type { Composite } from '../engine/key';
import type { Query, Result } from '../engine/kind';
import { parseJson } from '../parse-json';
import type { BuildContext } from '../program/build-context';

export interface Output {
  files: OutputFile[];
  /** Where the build ran, as in `Tsconfig`. Paths in debug data start there. */
  workingDirectory?: string;
}

/** A module's assets, and what stands for them in its key: `undefined` if any will do. */
export interface KeyedAssets extends ModuleAssets {
  readonly part: Composite | undefined;
}

/** What a target decides about the outputs. */
export interface EmitPlan {
  readonly assets: ReadonlyMap<number, KeyedAssets>;
  /** What else a module's output depends on. */
  extraKeyOf?(node: number): string;
  /** The files of an output as this build needs them; `undefined` if they cannot be this module's. */
  adapt(output: Output, path: string): readonly OutputFile[] | undefined;
}

export interface EmitContext extends BuildContext, EmitPlan {
  readonly program: AnalysedProgram;
  readonly checks: ReadonlyMap<number, Result<Check>>;
}

export const NO_ASSETS: KeyedAssets = {
  sheets: /* @__PURE__ */ new Map(),
  inlineStyles: /* @__PURE__ */ new Map(),
  part: { hash: '', parts: () => ({}) },
};

export function emitSliceOf(
  program: AnalysedProgram,
  nodes: readonly number[],
  assets: EmitPlan['assets'],
): EmitSlice {
  const plain = nodes
    .map((node) => assets.get(node) ?? NO_ASSETS)
    .map(({ sheets, inlineStyles, workers }) => ({ sheets, inlineStyles, workers }));
  return { ...program.sliceOf(nodes), assets: plain };
}

/** A module's emitted files. */
export const outputKind: Query<number, Output, EmitContext> = {
  name: 'output',
  version: 1,
  retention: { total: 12, alike: 4 },
  schema: () =>
    v.object({
      files: v.array(v.strictTuple([v.string(), v.string()])),
      workingDirectory: v.optional(v.string()),
    }),
  place: (node, { program }) => program.files[node],
  key(node, { program, checks, assets, extraKeyOf }) {
    const { codegen = '{}', codegenHash } = checks.get(node)!.value;
    return {
      sources: program.sourcesOf(node),
      assets: (assets.get(node) ?? NO_ASSETS).part,
      // Not all that it was checked against: most changes to that leave its code as it is.
      codegen: { hash: codegenHash, parts: () => partsOf(codegen) },
      sourceRoot: program.layout.sourceRoot ?? '',
      target: extraKeyOf?.(node) ?? '',
    };
  },
  accepts: (output, node, { adapt, program }) => !!adapt(output, program.files[node].path),
  async compute(nodes, { backend, migrateOutputs, program, project, assets }) {
    const migrated = await migrateOutputs(emitSliceOf(program, nodes, assets));
    const rest = nodes.filter((_, index) => !migrated[index]);
    const emitted = await (await backend()).emit(emitSliceOf(program, rest, assets));
    const { workingDirectory } = project;
    return migrated.map((files) => ({
      value: { files: files ?? emitted.shift()!, workingDirectory },
      isTakenOver: !!files,
    }));
  },
};

function partsOf(json: string): Record<string, string> {
  const entries = Object.entries(parseJson(v.record(v.string(), v.unknown()), json) ?? {});
  return Object.fromEntries(entries.map(([name, value]) => [name, JSON.stringify(value)]));
}
