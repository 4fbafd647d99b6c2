import { otherModules } from '../replay/expectations';
import { statesOf, withReplayFolders } from '../replay/replay';
import { machinePathsIn } from '../stores/stored-paths';
import type { Step, Story } from '../stories/story';
import { CachedCli, type CliApi } from './cached-cli';
import { CliProject, type CliVerdict } from './cli-project';
import type { CliMode } from './own-compilation';

/**
 * As `replay`, but against the Angular CLI's compilation. What a step expects counts only in a story
 * that was written for the CLI; `onRefusal` hears of the steps of others that were left to it.
 */
export const replayWithCli = (
  story: Story,
  api: CliApi,
  mode: CliMode = story.cli ?? {},
  onRefusal?: (cause: string) => void,
): Promise<string[]> =>
  withReplayFolders(async (root, dir) => {
    const project = new CliProject(root, mode);
    const running = new CachedCli(api, `${dir}-running`, mode);
    const faults: string[] = [];
    for (const { index, step, ...state } of statesOf(story)) {
      const restarted = new CachedCli(api, dir, mode);
      const verdicts = await project.compare({ ...state, stamp: step.stamp }, [running, restarted]);
      await restarted.close();
      for (const [n, verdict] of verdicts.entries()) {
        const found = [...verdict.faults, ...(story.cli ? unmet(step, verdict) : [])];
        faults.push(...found.map((it) => `step ${index}, ${['running', 'restarted'][n]}: ${it}`));
      }
      if (verdicts[0].refusal) onRefusal?.(verdicts[0].refusal);
    }
    await running.close();
    return [...faults, ...machinePathsIn(dir, root)];
  });

function unmet({ compiles, checks, reports, emits = {}, uncached }: Step, verdict: CliVerdict) {
  if (!verdict.build) return uncached ? [] : [`it was left to the CLI: ${verdict.refusal}`];
  const { report, files, messages } = verdict.build;
  const said = messages.map(({ content }) => content.text).join('\n');
  const codeOf = (path: string) => files.find((it) => it.filename.endsWith(`/${path}`))?.contents;
  return [
    ...(uncached ? ['it was not left to the CLI'] : []),
    ...otherModules('compiled', report.compiled, compiles),
    ...otherModules('checked', report.checked, checks),
    ...((reports ? said.includes(reports) : report.ok) ? [] : [`it reports: ${said || 'nothing'}`]),
    ...Object.entries(emits)
      .filter(([path, text]) => !codeOf(path)?.includes(text))
      .map(([path, text]) => `${path} lacks ${text}: ${codeOf(path)}`),
  ];
}
