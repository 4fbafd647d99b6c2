// `npm run test:stories -- [topic or part of a name…]` lists every story that fails, with its faults.
import { replay } from './replay';
import { STORIES_BY_TOPIC } from './stories';
import { warmApi } from './warm-api';

const wanted = process.argv.slice(2);
let [played, red] = [0, 0];
for (const [topic, stories] of Object.entries(STORIES_BY_TOPIC)) {
  for (const story of stories) {
    if (wanted.length > 0 && !wanted.some((it) => it === topic || story.name.includes(it)))
      continue;
    const faults = await replay(story, warmApi).catch((error: Error) => [`threw ${error.stack}`]);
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
