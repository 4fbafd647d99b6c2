/** A key's place in a {@link RecencyList}. */
export class Place {
  older: Place = this;
  newer: Place = this;

  constructor(readonly key: string) {}

  leave(): void {
    this.older.newer = this.newer;
    this.newer.older = this.older;
  }
}

/**
 * Keys in order of use, as a ring. A Map's own order would do, but V8 walks over deleted slots to
 * find the first key, which makes eviction linear.
 */
export class RecencyList {
  private readonly ends = new Place('');

  get oldest(): string {
    return this.ends.newer.key;
  }

  use(place: Place): void {
    place.leave();
    place.older = this.ends.older;
    place.newer = this.ends;
    place.older.newer = place.newer.older = place;
  }
}
