/*
 * The simulator's side of the Gymnasium environments (python/jocad/envs.py). The agent is a policy
 * like any other, whose calls go over standard input and output to the process that started us.
 */
import { InputError, type Warn } from '../core/errors.js';
import { UserCodeError } from '../plugins/failure.js';
import { Channel, ChannelClosed, type Message } from '../plugins/python/channel.js';
import {
  callPython,
  contextMessage,
  intervalMessage,
  remotePart,
  type Exchange,
} from '../plugins/python/remote-part.js';
import type { UserCode } from '../plugins/user-code.js';
import type { Document } from '../scenario/document.js';
import { loadScenario, type LoadedScenario } from '../scenario/load.js';
import { withValue } from '../scenario/overrides.js';
import { IntervalMeter } from '../simulation/interval-meter.js';
import { InputCache } from './threads/input-cache.js';
import { runUnit } from './units.js';

/** Of the messages. The Python package is installed on its own, so it may be another release's. */
const PROTOCOL = 1;
const AGENT = 'agent';

/** What the client sends to begin an episode, at any time. */
interface Reset extends Message {
  readonly protocol: number;
  readonly method: 'place' | 'evict';
  /** Dotted paths to values, and the keys of the agent's entry in `policies`. */
  readonly set: Record<string, unknown>;
  readonly policy: Record<string, unknown>;
  readonly replication: number;
}

/** Unwinds the run that a reset cuts short. */
class Abandoned extends Error {
  constructor(readonly reset: Reset) {
    super();
  }
}

/** Runs one episode after another, until the client has gone. */
export async function serveEnvironment(open: () => Promise<Document>, warn: Warn): Promise<void> {
  const channel = new Channel(0, 1);
  const episodes = new Episodes(open, warn, (message, arrays) => {
    channel.send(message, arrays);
    const reply = channel.receive();
    if ('protocol' in reply) throw new Abandoned(reply as Reset);
    return reply;
  });
  try {
    for (let reset = channel.receive() as Reset; ;) reset = await episodes.run(reset);
  } catch (error) {
    if (!(error instanceof ChannelClosed)) throw error;
  }
}

class Episodes {
  private readonly cache = new InputCache();
  private document?: Document;
  private last?: { readonly key: string; readonly scenario: LoadedScenario };
  private meter?: IntervalMeter;

  constructor(
    private readonly open: () => Promise<Document>,
    private readonly warn: Warn,
    private readonly exchange: Exchange,
  ) {}

  /** Gives the next reset, which is the only reply to an episode's last message. */
  async run(reset: Reset): Promise<Reset> {
    try {
      this.exchange(...(await this.lastMessage(reset)));
      throw new Error('The client went on after the end of an episode.');
    } catch (error) {
      if (error instanceof Abandoned) return error.reset;
      throw error;
    }
  }

  private async lastMessage(reset: Reset): Promise<Parameters<Exchange>> {
    try {
      const scenario = await this.load(reset);
      const { overall } = await runUnit(scenario, { policy: 0, replication: reset.replication });
      const [interval, hits] = intervalMessage((this.meter as IntervalMeter).take());
      const { end: time } = scenario.experiment();
      return [{ call: 'end', time, figures: overall, ...interval }, hits];
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UserCodeError)) throw error;
      return [{ call: 'error', message: error.message }];
    }
  }

  private async load({ protocol, method, set, policy }: Reset): Promise<LoadedScenario> {
    if (protocol !== PROTOCOL)
      throw new InputError('The Python package is of another jocad. Install the one in python/.');
    const key = JSON.stringify([method, set, policy]);
    if (this.last?.key === key) return this.last.scenario;
    const values = Object.entries({ ...set, policies: [{ ...policy, policy: AGENT }] });
    const document = values.reduce(
      (changed, [path, value]) => withValue(changed, path, value),
      (this.document ??= await this.open()),
    );
    const scenario = await loadScenario(document, {
      // A scenario is often shared with the policies that the agent is compared with.
      warn: (message) => message.includes('because no policy solves') || this.warn(message),
      memo: this.cache.memo,
      code: { [AGENT]: this.agent(method) },
    });
    this.last = { key, scenario };
    return scenario;
  }

  private agent(method: Reset['method']): UserCode {
    const { exchange } = this;
    return {
      files: new Set(),
      methodsOf: () => Promise.resolve([method]),
      open: (_role, setup, run) => {
        const meter = (this.meter = run.meter = new IntervalMeter());
        callPython(exchange, { call: 'open', ...contextMessage(setup) });
        // An offer has no `last` of its own, and the reward needs one.
        const withLast: Exchange = (message, arrays) => {
          if (message.call !== 'evict') return exchange(message, arrays);
          const [interval, hits] = intervalMessage(meter.take());
          return exchange({ ...message, ...interval }, hits);
        };
        return Promise.resolve(remotePart(withLast, setup));
      },
    };
  }
}
