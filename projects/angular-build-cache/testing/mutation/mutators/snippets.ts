import type ts from 'typescript';
import type { Dice } from '../dice';

export const anyType = (dice: Dice): string =>
  dice.pick(['string', 'number', 'boolean', 'unknown', 'any', 'string[]', '{ id: number }']);

export const anyValue = (dice: Dice): string =>
  dice.pick([`'mutated'`, '7', 'true', 'null', '[1]', '({ id: 1 })', '(() => 1)']);

/** Often one that is close to the old, which breaks some of its users and not others. */
export function otherType(old: ts.TypeNode, dice: Dice): string {
  const text = old.getText();
  return dice.pick([
    anyType(dice),
    anyType(dice),
    `(${text}) | undefined`,
    `(${text}) | null`,
    `(${text}) | number`,
    `(${text})[]`,
    `Partial<${text}>`,
    `Readonly<${text}>`,
    `NonNullable<${text}>`,
  ]);
}

/** Fits every type, so that the mutated file itself stays free of errors. */
export const FITS_ALL = 'null!';
