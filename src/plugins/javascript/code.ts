import { InputError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import type { RunContext } from '../../simulation/run-context.js';
import type { PlaceProblem, PolicyContext } from '../api.js';
import { itemsOf, shown } from '../answers.js';
import { UserCodeError } from '../failure.js';
import { generatorOf } from '../generator.js';
import { withHeldOutput } from '../output.js';
import { columnsOf, rowsOf } from '../rows.js';
import { roles, type Calls, type Method, type Part, type Role } from '../user-code.js';
import type { Setup, UserCode } from '../user-code.js';
import { ModuleCopy } from './fresh-import.js';
import { addNamedModules } from './local-modules.js';
import { syntaxErrorIn, userError } from './traceback.js';

type Methods = Record<Method, (argument: unknown) => unknown>;

/** A JavaScript module, which runs on the simulation's own thread. */
export class JavaScriptCode implements UserCode {
  readonly files: Set<string>;

  constructor(private readonly file: string) {
    this.files = new Set([file]);
  }

  methodsOf(role: Role, setup: Setup): Promise<Method[]> {
    return this.inspect(async (copy) => {
      const own = await this.make(copy, role, setup);
      return roles[role].filter((method) => typeof own[method] === 'function');
    });
  }

  /** The function that the module exports under `name`, or else by default. */
  exported(name: string, run?: RunContext): Promise<unknown> {
    return run
      ? this.importFunction(this.copyFor(run), name)
      : this.inspect((copy) => this.importFunction(copy, name));
  }

  async open(role: Role, setup: Setup, run: RunContext): Promise<Part> {
    const own = await this.make(this.copyFor(run), role, setup);
    return {
      async place(call) {
        try {
          const answer = await own.place(problemOf(call));
          return itemsOf(answer)?.map(listed) ?? answer;
        } catch (error) {
          throw userError(error);
        }
      },
      evict({ time, node, content, size, free, held }) {
        const list = once(() => held.list());
        return callMethod(own, 'evict', {
          time,
          node,
          content,
          size,
          free,
          get held() {
            return list();
          },
        });
      },
      estimate: ({ time, counts }) => callMethod(own, 'estimate', { time, counts: rowsOf(counts) }),
      route: (lookup) => callMethod(own, 'route', lookup),
    };
  }

  private copyFor(run: RunContext): ModuleCopy {
    const copy = new ModuleCopy(this.files);
    run.onEnd(() => copy.close());
    return copy;
  }

  private async inspect<T>(look: (copy: ModuleCopy) => Promise<T>): Promise<T> {
    const copy = new ModuleCopy(this.files);
    try {
      return await withHeldOutput(() => look(copy));
    } finally {
      copy.close();
      addNamedModules(this.files);
    }
  }

  private async importFunction(copy: ModuleCopy, name: string): Promise<unknown> {
    const exports = await copy.import(this.file).catch((error: unknown) => {
      copy.close();
      throw (error instanceof SyntaxError && syntaxErrorIn(this.files)) || userError(error);
    });
    const exported = [exports[name], exports.default].find((one) => typeof one === 'function');
    if (exported) return exported;
    throw new InputError(
      'Its default export is not a function. Write it like: export default (context) => ({ ... }).',
    );
  }

  private async make(copy: ModuleCopy, role: Role, setup: Setup): Promise<Methods> {
    const factory = await this.importFunction(copy, role === 'policy' ? 'default' : role);
    const random = generatorOf(setup.seed);
    const context: PolicyContext = { ...setup, random: () => random() };
    let own: unknown;
    try {
      own = /^class\b/.test(String(factory))
        ? new (factory as new (context: PolicyContext) => unknown)(context)
        : await (factory as (context: PolicyContext) => unknown)(context);
    } catch (error) {
      throw userError(error);
    }
    if (typeof own === 'object' && own !== null) return own as Methods;
    const wanted = roles[role].map((method) => `\`${method}\``).join(' or ');
    throw new UserCodeError(
      `Its function returned ${shown(own)}. It must return an object with the method ${wanted}.`,
    );
  }
}

function callMethod(own: Methods, method: Method, argument: unknown): unknown {
  try {
    return listed(own[method](argument));
  } catch (error) {
    throw userError(error);
  }
}

/** A generator runs the user's code as it is read, so it is read where their errors are caught. */
function listed(value: unknown): unknown {
  return itemsOf(value) ?? value;
}

/** Copies, so that nothing a policy does to them reaches the run. The large ones are made if read. */
function problemOf({ sizes, demand, current, last, ...rest }: Calls['place']): PlaceProblem {
  const demandRows = once(() => rowsOf(demand));
  return {
    ...rest,
    sizes: Array.from(sizes),
    current: current.map((contents) => [...contents]),
    last: { ...last, hits: rowsOf(columnsOf(last.hits)) },
    get demand() {
      return demandRows();
    },
  };
}
