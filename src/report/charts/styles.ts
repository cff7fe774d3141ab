import * as Plot from '@observablehq/plot';

/** How a series looks. Its marker and dashes tell it apart where colour cannot. */
export interface Style {
  readonly colour: string;
  readonly symbol: Plot.SymbolName;
  readonly isHollow?: boolean;
  readonly dash?: string;
}

/** The style of a policy, by its name. */
export type PolicyStyles = (name: string) => Style;

/**
 * The colour-blind-safe palette of Okabe and Ito ("Color Universal Design", 2008) without its
 * yellow, which fades on white, then five of Paul Tol's colours.
 */
const COLOURS = [
  ...['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#222222'],
  ...['#882255', '#999933', '#332288', '#888888', '#117733'],
];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'] as const;
/** Neighbours in the list often have nearly the same curve; one shows through the other's gaps. */
const DASHES = [undefined, '7 4', '10 3 2 3', '2 3.5', '14 4'];

/** @param names Every policy of a report, so that each looks the same in all its charts. */
export function policyStyles(names: readonly string[]): PolicyStyles {
  const distinct = [...new Set(names)];
  return (name) => {
    const index = distinct.indexOf(name);
    if (index < 0) throw new Error(`The policy ${name} was not given a style.`);
    return {
      colour: COLOURS[index % COLOURS.length],
      symbol: SYMBOLS[index % SYMBOLS.length],
      isHollow: Math.floor(index / SYMBOLS.length) % 2 === 1,
      dash: DASHES[index % DASHES.length],
    };
  };
}

export interface Position {
  readonly x: number;
  readonly y: number;
}

export function markers(points: readonly Position[], style: Style): Plot.Markish {
  return Plot.dot(points, {
    x: 'x',
    y: 'y',
    r: 3.4,
    symbol: style.symbol,
    fill: style.isHollow ? '#fff' : style.colour,
    stroke: style.colour,
    strokeWidth: style.isHollow ? 1.3 : 0.6,
  });
}

/** A point whose `y` is NaN leaves a gap. */
export function line(
  points: readonly Position[],
  style: Style,
  { strokeWidth = 1.7, clip }: { strokeWidth?: number; clip?: boolean } = {},
): Plot.Markish {
  return Plot.line(points, {
    x: 'x',
    y: 'y',
    stroke: style.colour,
    strokeWidth,
    clip,
    strokeDasharray: style.dash,
    strokeLinecap: 'butt',
  });
}
