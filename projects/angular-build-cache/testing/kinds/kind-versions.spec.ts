import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedVersions } from '../../node/src/compiler/peers';
import { hashOf } from '../../node/src/codec';
import { recordsOfFixture } from './fixture';

// `digests.json` has, for each version of each kind, a hash of its records on the fixture. Add to it,
// and change no line: a digest changes only with the toolchain, in a commit that does nothing else.

const LIBRARY = join(__dirname, '../..');
const { toolchain, digests } = JSON.parse(readFileSync(join(__dirname, 'digests.json'), 'utf8'));

const kinds = readdirSync(LIBRARY, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.kind.ts'))
  .flatMap((path) =>
    Object.entries(jest.requireActual<object>(join(LIBRARY, path)))
      .filter(([name]) => name.endsWith('Kind'))
      .map(([, { name, version }]): [string, number] => [name, version]),
  );

/** Leaves out what differs between two checkouts, such as times. */
function sharedPartOf(one: unknown, other: unknown): unknown {
  if (typeof one !== 'object' || !one || !other) return one === other ? one : '*';
  return Object.entries(one).map(([name, it]) => [name, sharedPartOf(it, (other as never)[name])]);
}

let checkouts: Awaited<ReturnType<typeof recordsOfFixture>>[];
beforeAll(async () => {
  checkouts = [await recordsOfFixture(), await recordsOfFixture()];
});

it('has the digests of the installed toolchain', () => {
  expect(installedVersions()).toEqual(toolchain);
});

it('gives each kind a name of its own, and a file that says so', () => {
  expect(kinds.map(([name]) => name).sort()).toEqual([...checkouts[0].keys()].sort());
});

it.each(kinds)('has the same records of the kind "%s" as ever at version %d', (name, version) => {
  const [one, other] = checkouts.map((records) => records.get(name));
  const label = `${name} ${version}`;
  // If they differ, raise the kind's version, and add the digest under the new label.
  expect({ [label]: hashOf(JSON.stringify(sharedPartOf(one, other))) }).toEqual({
    [label]: digests[label],
  });
});
