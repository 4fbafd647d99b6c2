import { Observable, Subject } from 'rxjs';

/** One change of the cache, published after it is made. */
export type CacheChange =
  | { type: 'set'; key: string; value: unknown }
  | { type: 'delete'; key: string; reason: 'cleared' | 'expired' | 'evicted' }
  | { type: 'clear' };

/** Publishes changes in the order they were made, even those that a subscriber makes. */
export class ChangeStream {
  private readonly subject = new Subject<CacheChange>();
  private readonly queue: CacheChange[] = [];
  private made = 0;
  private published = 0;

  readonly changes$ = new Observable<CacheChange>((subscriber) => {
    // Changes that wait in the queue are older than a subscriber that arrives now.
    const seen = this.made;
    return this.subject.subscribe({
      next: (change) => this.published > seen && subscriber.next(change),
      complete: () => subscriber.complete(),
    });
  });

  publish(...changes: CacheChange[]): void {
    const publishing = this.queue.length > 0;
    this.queue.push(...changes);
    this.made += changes.length;
    if (publishing) return;
    for (const change of this.queue) {
      this.published++;
      this.subject.next(change);
    }
    this.queue.length = 0;
  }

  complete(): void {
    this.subject.complete();
  }
}
