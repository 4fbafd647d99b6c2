import { outsideJest } from '../processes/outside-jest';
import { STORIES_BY_TOPIC } from '../stories';

const SHARES = 2;

/** A test for each story in one share of the topics. Each share has a file, to run side by side. */
export function describeStories(share: 0 | 1): void {
  const topics = Object.entries(STORIES_BY_TOPIC).filter((_, index) => index % SHARES === share);
  describe.each(topics)('%s', (_, stories) => {
    it.each(stories.map(({ name }) => name))('equals a clean build when %s', async (name) =>
      expect(await outsideJest('story', name)).toEqual([]),
    );
  });
}
