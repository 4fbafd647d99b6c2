import * as v from 'valibot';
import type { EmitSlice } from '../backend/backend';
import type { OutputFile } from '../backend/results';
import { outputKind } from '../emit/output.kind';
import { subjectOf } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import { outputPlacesOf } from '../targets/ngc/output-places';
import { type FormerBuild, formerPacks } from './former-packs';

/**
 * For each module of a slice, its output in format 1 if it was made from the same text and the same
 * codegen inputs. The other records of that format were made by rules that missed some dependencies.
 */
export async function outputsInFormat1(
  slice: EmitSlice,
  build: FormerBuild,
  { project, files, engine, backend }: BuildContext,
): Promise<(OutputFile[] | undefined)[]> {
  const subjects = slice.modules.map((path) => subjectOf(project.root, path));
  // That format knew no other target.
  const wanted = subjects.filter(
    (it) => project.target.name === 'ngc' && !engine.hasSeen(outputKind, it),
  );
  const found = await formerPacks(1, build)(wanted);

  const areInPlace = outputPlacesOf(project);
  // That release could record no files for a module that has some.
  const output = v.object({
    files: v.pipe(v.array(v.strictTuple([v.string(), v.string()])), v.nonEmpty()),
  });
  const candidates = slice.modules.map((path, index) =>
    (found.get(subjects[index]) ?? []).flatMap(({ kind, needs, answer }) => {
      const [sources, codegenHash, sourceRoot] = needs.split('\n');
      const isCandidate =
        kind === 'output' &&
        sources.startsWith(files.hashOf(path)!) &&
        sourceRoot === (slice.program.sourceRoot ?? '') &&
        v.is(output, answer) &&
        areInPlace(answer.files, path);
      return isCandidate && codegenHash ? { codegenHash, files: answer.files } : [];
    }),
  );
  const hashes = candidates.flat().length > 0 ? await (await backend()).format1Hashes(slice) : [];
  return candidates.map((all, index) => all.find((it) => it.codegenHash === hashes[index])?.files);
}
