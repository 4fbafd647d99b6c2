import { outsideJest } from '../processes/outside-jest';
import { STORIES_BY_TOPIC } from '../stories';

/** A test for every fourth story of each topic, from each of these places on. */
export function describeStories(...places: (0 | 1 | 2 | 3)[]): void {
  const shares = Object.entries(STORIES_BY_TOPIC).map(([topic, stories]) => ({
    topic,
    names: stories
      .filter((_, index) => places.some((it) => it === index % 4))
      .map(({ name }) => name),
  }));
  describe.each(shares.filter(({ names }) => names.length > 0))('$topic', ({ names }) => {
    it.each(names)('equals a clean build when %s', async (name) =>
      expect(await outsideJest('story', name)).toEqual([]),
    );
  });
}
