import { replay } from './replay';
import { STORIES_BY_TOPIC } from './stories';
import { warmApi } from './warm-api';

/** A test for each story of the topics. They are spread over several files to run side by side. */
export function describeStories(...topics: (keyof typeof STORIES_BY_TOPIC)[]): void {
  describe.each(topics)('%s', (topic) => {
    it.each(STORIES_BY_TOPIC[topic].map((story) => [story.name, story] as const))(
      'equals a clean build when %s',
      async (_, story) => expect(await replay(story, warmApi)).toEqual([]),
    );
  });
}
