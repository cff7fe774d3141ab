/* The graphs, policies and variables of the paper's experiments, and the verdicts on its claims. */

/** How the edge nodes are linked, which the paper does not say. The first is the main case. */
export const GRAPHS = ['mesh', 'ring'] as const;
export type Graph = (typeof GRAPHS)[number];

export const BASELINES = ['greedy', 'most-foa', 'locally-optimal', 'guaranteed-greedy'] as const;
export type Baseline = (typeof BASELINES)[number];

/** The policies that stand for the paper's two solutions. */
export const SOLUTIONS = {
  paper: { distributed: 'paper-distributed', centralized: 'paper-centralized' },
  ours: { distributed: 'distributed', centralized: 'centralized' },
} as const;
export type Solutions = (typeof SOLUTIONS)[keyof typeof SOLUTIONS];

/** What the paper varies, one at a time. */
export const VARIABLES = ['storage', 'contents', 'nodes'] as const;
export type Variable = (typeof VARIABLES)[number];

/** The keys that the experiments' scenarios sweep. */
export const PATHS = {
  graph: 'topology.generate',
  storage: 'topology.storage',
  contents: 'contents.count',
  nodes: 'topology.nodes',
} as const;

/** The storage per node at which the paper quotes figures. */
export const TEN_GB = 10e9;

export const VERDICTS = ['holds', 'nearly', 'fails', 'impossible'] as const;
export type Verdict = (typeof VERDICTS)[number];
