// `npm run test:stories -- [--cli MODE,…] [topic or part of a name…]` lists every story that fails,
// with its faults. `--cli` holds them against the Angular CLI: `plain`, or any of `maps,hot,server`.
// `--shard 1/2` plays every second one.
import { parseArgs } from 'node:util';
import { replayWithCli } from '../cli/replay-with-cli';
import { cliApi } from '../cli/warm-session';
import { STORIES_BY_TOPIC } from '../stories';
import type { Story } from '../stories/story';
import { play } from './play';

const { values, positionals: wanted } = parseArgs({
  options: { cli: { type: 'string' }, shard: { type: 'string', default: '1/1' } },
  allowPositionals: true,
});

function faultsOf(story: Story): Promise<string[]> {
  if (!values.cli || story.cli) return play(story);
  const mode = Object.fromEntries(values.cli.split(',').map((name) => [name, true]));
  return replayWithCli(story, cliApi, mode, (cause) =>
    console.log(`left to the CLI: ${story.name}: ${cause}`),
  );
}

const [shard, shards] = values.shard.split('/').map(Number);
let [seen, played, red] = [0, 0, 0];
for (const [topic, stories] of Object.entries(STORIES_BY_TOPIC)) {
  for (const story of stories) {
    if (wanted.length > 0 && !wanted.some((it) => it === topic || story.name.includes(it)))
      continue;
    if ((seen++ % shards) + 1 !== shard) continue;
    const faults = await faultsOf(story).catch((error: Error) => [`threw ${error.stack}`]);
    played++;
    if (faults.length === 0) continue;
    red++;
    // Both instances mostly go wrong alike.
    const isRepeated = (fault: string) =>
      fault.includes(', restarted:') &&
      faults.includes(fault.replace(', restarted:', ', running:'));
    const lines = faults.filter((it) => !isRepeated(it)).map((it) => it.replaceAll('\n', '\n    '));
    console.log([`RED ${topic}: ${story.name}`, ...lines].join('\n  '));
  }
}
console.log(`${red} of ${played} stories are red`);
process.exitCode = red > 0 || played === 0 ? 1 : 0;
