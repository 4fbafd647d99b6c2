/** What a run came to, which shows whether it could have found anything. */
export class Counts {
  /** Of mutated programs. */
  builds = 0;
  /** Builds that the mutation made fail. */
  flipped = 0;
  /** Builds in which a module other than the mutated one was checked. */
  spread = 0;
  /** Modules that the cache checked in those builds, and that there were. */
  checked = 0;
  modules = 0;
  kept = 0;
  /** Further builds, after a mutation was undone. */
  undone = 0;
  restarts = 0;
  /** Mutations on which Angular threw, so that only the verdicts could be compared. */
  crashes = 0;

  toString(): string {
    return (
      `${this.builds} builds, of which ${this.flipped} flipped the verdict, ${this.spread} reached ` +
      `other modules and ${this.crashes} crashed Angular; ${this.checked} of ${this.modules} modules ` +
      `checked; ${this.kept} mutations kept, ${this.undone} undone and built again; ` +
      `${this.restarts} restarts`
    );
  }
}
