import { newVisitor } from '../support/browser';
import { faultyHostOf } from '../support/faulty-host';
import { PlaygroundPage } from '../support/playground-page';
import { ALL_COMPILED } from './sample';

const FAULTS = [
  { asset: 'manifest', connection: 'hangs' },
  { asset: 'worker', connection: 'is cut off' },
  { asset: 'worker', connection: 'hangs' },
  { asset: 'typings', connection: 'is cut off' },
  { asset: 'typings', connection: 'hangs' },
] as const;

export function describeDownloads(site: () => string): void {
  it('tells of each one that is cut off or hangs, and tries again', async () => {
    const [visitor, host] = await Promise.all([newVisitor(), faultyHostOf(site())]);
    try {
      await visitor.clock.install();
      host.fault = FAULTS[0];
      const tab = await PlaygroundPage.open(visitor, host.url);
      const alert = tab.page.getByRole('alert');

      for (const fault of FAULTS) {
        if (fault !== host.fault) {
          host.fault = fault;
          await tab.button('Try again').click();
        }
        const told = alert.filter({ hasText: new RegExp(`could not load \\S*/${fault.asset}`) });
        if (fault.connection === 'hangs') {
          // The clock must not run out on the other download, which is sound.
          const waiting = fault.asset === 'manifest' ? 'Building…' : 'Loading the compiler 1/2';
          await tab.page.getByText(waiting).waitFor();
          while (!(await alert.isVisible())) await visitor.clock.fastForward('00:10');
          expect(await told.textContent()).toContain('nothing came for 20 s');
        }
        expect(await told.innerText()).toMatch(/^The compiler could not be downloaded\./);
      }

      host.fault = { asset: 'sandbox', connection: 'is cut off' };
      expect(await tab.press('Try again')).toBe(ALL_COMPILED);
      expect(await alert.innerText()).toMatch(/^The preview could not be downloaded\./);
      host.fault = undefined;
      await tab.button('Restart').click();
      await tab.preview.getByText('Corner Café').waitFor();
      expect(await alert.count()).toBe(0);
    } finally {
      await visitor.close();
      host.close();
    }
  });
}
