/* A part that lives in Python: a user's file, or an agent behind an environment. */
import type { IntervalTotals } from '../../simulation/interval-meter.js';
import { UserCodeError } from '../failure.js';
import { generatorOf } from '../generator.js';
import { columnsOf, type Columns } from '../rows.js';
import type { Part, Setup } from '../user-code.js';
import type { Message, NumberArray } from './channel.js';

type Arrays = Record<string, NumberArray>;

/** Sends a message and gives the reply. */
export type Exchange = (message: Message, arrays?: Arrays) => Message;

type Queries = Readonly<Record<string, (...args: never[]) => unknown>>;

/** Calls Python, and answers its queries until it has an answer of its own. */
export function callPython(
  exchange: Exchange,
  message: Message,
  queries: Queries = {},
  arrays?: Arrays,
): unknown {
  let reply = exchange(message, arrays);
  while (typeof reply.query === 'string') reply = exchange(answerTo(reply, queries));
  if (typeof reply.traceback === 'string') throw new UserCodeError(reply.traceback.trimEnd());
  return reply.answer;
}

function answerTo({ query, answer: args }: Message, queries: Queries): Message {
  try {
    if (Object.hasOwn(queries, query as string))
      return { answer: queries[query as string](...(args as never[])) };
    return { refusal: 'A problem can be asked this only during the call that it was given to.' };
  } catch (error) {
    return { refusal: (error as Error).message };
  }
}

export function contextMessage(setup: Setup): Message {
  return { ...setup, generator: generatorOf(setup.seed).state() };
}

export function intervalMessage({ hits, ...last }: IntervalTotals): [Message, Arrays] {
  return [{ last }, named('hits', columnsOf(hits))];
}

export function remotePart(exchange: Exchange, { contentId }: Setup): Part {
  const always = { contentId };
  return {
    place({ time, sizes, demand, current, last, sources, meanDelay }) {
      const [interval, hits] = intervalMessage(last);
      const counts = current.map(({ length }) => length);
      return callPython(
        exchange,
        { call: 'place', time, counts, ...interval },
        { contentId, sources, meanDelay },
        {
          sizes: BigInt64Array.from(sizes, BigInt),
          current: joined(current),
          ...named('demand', demand),
          ...hits,
        },
      );
    },
    evict: ({ time, node, content, size, free, held }) =>
      callPython(
        exchange,
        { call: 'evict', time, node, content, size, free, held: held.takeChanges() },
        always,
      ),
    estimate: ({ time, counts }) =>
      callPython(exchange, { call: 'estimate', time }, always, named('counts', counts)),
    route: (lookup) => callPython(exchange, { call: 'route', ...lookup }, always),
  };
}

function named(name: string, columns: Columns): Arrays {
  return Object.fromEntries(columns.map((column, index) => [`${name}${index}`, column]));
}

function joined(lists: readonly (readonly number[])[]): Int32Array {
  const all = new Int32Array(lists.reduce((count, { length }) => count + length, 0));
  let offset = 0;
  for (const list of lists) {
    all.set(list, offset);
    offset += list.length;
  }
  return all;
}
