import type { AnalysedProgram } from '../analysis/analyser';
import type { Reason } from '../api';
import type { OutputFile } from '../backend/results';
import type { Checks } from '../check/checker';
import { relativePath } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import { explainOutput } from './output-reasons';
import { type EmitPlan, outputKind } from './output.kind';

/** A module's part of the result. It has a reason if it was compiled in this build. */
export interface BuiltModule {
  readonly path: string;
  readonly files: readonly OutputFile[];
  readonly reason: Reason | undefined;
}

/** Gets the output of every module. */
export async function emitProgram(
  build: BuildContext,
  program: AnalysedProgram,
  { results: checks, checked }: Checks,
  plan: EmitPlan,
): Promise<BuiltModule[]> {
  const nodes = [...program.files.keys()].filter((node) => checks.get(node)?.value.codegenHash);
  const results = await build.engine.run(outputKind, nodes, { ...build, ...plan, program, checks });
  const modules: BuiltModule[] = [];
  for (const node of nodes) {
    const { value, miss } = results.get(node)!;
    const source = program.files[node].path;
    const path = relativePath(build.project.root, source);
    modules.push({
      path,
      files: miss ? value.files : plan.adapt(value, source)!,
      reason: miss && explainOutput(miss(), await build.reasonForNoRecord(), checked.get(path)),
    });
  }
  return modules;
}
