import { ignoreElements, Observable, ReplaySubject, share, Subject } from 'rxjs';
import type {
  EpochEvent,
  HandoverEvent,
  Observer,
  RequestEvent,
  WindowEvent,
} from '../simulation/events.js';
import { inputFilesOf } from '../study/input-files.js';
import type { RunResults } from '../study/run-results.js';
import { runScenario } from '../study/run.js';
import type { Unit } from '../study/units.js';
import { inProcess } from './in-process.js';
import { computedFrom } from './save.js';
import { innerScenario, type Scenario } from './scenario.js';

/** An event, with the policy and the replication that it comes from. */
type Labelled<Event> = Event & { readonly policy: string; readonly replication: number };

/**
 * The streams of one run. It starts just after the first subscription, so streams that are
 * subscribed together miss nothing, and it is cancelled when the last one is unsubscribed.
 */
export interface Observation {
  readonly requests: Observable<Labelled<RequestEvent>>;
  readonly handovers: Observable<Labelled<HandoverEvent>>;
  readonly epochs: Observable<Labelled<EpochEvent>>;
  readonly windows: Observable<Labelled<WindowEvent>>;
  /** The share of the work that is done. */
  readonly progress: Observable<number>;
  /** Emits once, at the end. */
  readonly results: Observable<RunResults>;
}

export function observe(scenario: Scenario): Observation {
  const inner = innerScenario(scenario);
  const requests = new Subject<Labelled<RequestEvent>>();
  const handovers = new Subject<Labelled<HandoverEvent>>();
  const epochs = new Subject<Labelled<EpochEvent>>();
  const windows = new Subject<Labelled<WindowEvent>>();
  const progress = new Subject<number>();

  const observerOf = (unit: Unit, signal: AbortSignal): Observer => {
    const label = { policy: scenario.policies[unit.policy], replication: unit.replication };
    // Without a listener the simulation does not even build the event.
    const listener = <Event>(
      subject: Subject<Labelled<Event>>,
    ): ((event: Event) => void) | undefined =>
      subject.observed && !signal.aborted
        ? (event) => subject.next({ ...event, ...label })
        : undefined;
    return {
      get onRequest() {
        return listener(requests);
      },
      get onHandover() {
        return listener(handovers);
      },
      get onEpoch() {
        return listener(epochs);
      },
      get onWindow() {
        return listener(windows);
      },
    };
  };

  const results = new Observable<RunResults>((subscriber) => {
    const controller = new AbortController();
    const { signal } = controller;
    const runUnits = inProcess(inner, {
      signal,
      observerOf: (unit) => observerOf(unit, signal),
      onProgress: (done) => signal.aborted || progress.next(done),
    });
    Promise.resolve()
      .then(() => runScenario(inner, runUnits, true))
      .then(
        (outcome) => {
          subscriber.next(computedFrom(inputFilesOf(inner), outcome));
          subscriber.complete();
        },
        (error) => subscriber.error(error),
      );
    return () => controller.abort();
  }).pipe(
    share({ connector: () => new ReplaySubject(1), resetOnComplete: false, resetOnError: false }),
  );

  const during = <Event>(subject: Subject<Event>): Observable<Event> =>
    new Observable<Event>((subscriber) => {
      subscriber.add(subject.subscribe((event) => subscriber.next(event)));
      return results.pipe(ignoreElements()).subscribe(subscriber);
    });
  return {
    requests: during(requests),
    handovers: during(handovers),
    epochs: during(epochs),
    windows: during(windows),
    progress: during(progress),
    results,
  };
}
