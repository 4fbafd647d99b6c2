import { readFileSync } from 'node:fs';
import { scratchFolder, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { run } from './support/run';

it.each(['docs/teams.md', 'docs/sharing.md'])(
  '%s has workflows that actionlint passes',
  async (page) => {
    const workflows = [...readFileSync(page, 'utf8').matchAll(/^```yaml\n(on:.*?)^```/gms)];
    expect(workflows).not.toEqual([]);
    const folder = scratchFolder();
    for (const [, workflow] of workflows) {
      writeFiles(folder, { 'workflow.yml': workflow });
      expect((await run(folder, ['actionlint', 'workflow.yml'])).stdout).toBe('');
    }
  },
);
