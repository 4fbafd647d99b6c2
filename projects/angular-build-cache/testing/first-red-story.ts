// Replays the stories of the given topics, or of all, and prints the first that fails.
import { replay } from './replay';
import { STORIES_BY_TOPIC } from './stories';
import { warmApi } from './warm-api';

const wanted = process.argv.slice(2);
const stories = Object.entries(STORIES_BY_TOPIC).flatMap(([topic, ofTopic]) =>
  ofTopic.filter(
    ({ name }) => wanted.length === 0 || wanted.some((it) => it === topic || name.includes(it)),
  ),
);
for (const story of stories) {
  const [fault] = await replay(story, warmApi);
  if (fault === undefined) continue;
  console.log(`${story.name} (${fault})`);
  break;
}
