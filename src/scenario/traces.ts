import type { ReadContext } from '../formats/options.js';
import type { MobilityTrace } from '../mobility/mobility-trace.js';
import type { Network } from '../model/network.js';
import type { RequestTrace } from '../workload/request-trace.js';
import { entryOf, type Extensions } from './extensions.js';
import type { Settings } from './schema/scenario.js';
import type { Scope } from './scope.js';

/** Lets a sweep read a trace once for many points. Equal keys mean equal traces. */
export type Memo = <T>(key: string, read: () => Promise<T>) => Promise<T>;

export interface Traces {
  readonly requestTrace?: RequestTrace;
  readonly mobilityTrace?: MobilityTrace;
}

/** The readers load on first use, because a synthetic run needs none of them. */
export async function readTraces(
  scope: Scope,
  settings: Settings,
  network: Network,
  context: ReadContext,
  extensions: Extensions,
  memo: Memo = (_key, read) => read(),
): Promise<Traces> {
  const { requests, mobility } = settings;
  const { zone, seed, project } = context;
  // A trace is checked against the nodes, so it is read again if those or their users change.
  const keyOf = (...parts: unknown[]): string => {
    const nodes = network.nodes.map(({ id }) => id);
    return JSON.stringify([...parts, nodes, network.cells, zone, project?.(0, 0)]);
  };
  /** Every scenario that shares a trace gets its warnings. */
  const shared = async <T>(key: string, read: (context: ReadContext) => Promise<T>): Promise<T> => {
    const told: string[] = [];
    const warn = (message: string): void => {
      told.push(message);
      context.warn(message);
    };
    const { trace, warnings } = await memo(key, async () => ({
      trace: await read({ ...context, warn }),
      warnings: told,
    }));
    if (warnings !== told) for (const message of warnings) context.warn(message);
    return trace;
  };
  let requestTrace: RequestTrace | undefined;
  let mobilityTrace: MobilityTrace | undefined;
  if (requests?.trace !== undefined) {
    const files = scope.in('requests', 'trace').findFiles(requests.trace);
    const own = entryOf(extensions.requestFormats, requests.format ?? '');
    requestTrace = await shared(keyOf(files, requests, requests.sample && seed), async (context) =>
      own
        ? (await import('../formats/requests/rows.js')).readRequestRows(
            files,
            own,
            requests,
            context,
          )
        : (await import('../formats/requests/read.js')).readRequests(files, requests, context),
    );
  }
  if (mobility?.trace !== undefined) {
    const files = scope.in('mobility', 'trace').findFiles(mobility.trace);
    const readOptions = { ...mobility, handover: undefined, handoverDelay: undefined };
    const trace = await shared(keyOf(files, readOptions), async (context) =>
      (await import('../formats/mobility/read.js')).readMobility(files, mobility, context),
    );
    if (!mobility.fit)
      (await import('./trace-area.js')).warnOfOtherArea(
        scope.in('mobility'),
        trace,
        network,
        project,
      );
    mobilityTrace = trace;
  }
  return { requestTrace, mobilityTrace };
}
