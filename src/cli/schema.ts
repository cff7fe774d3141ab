import * as z from 'zod';
import { scenarioSchema } from '../scenario/schema/scenario.js';
import { print } from './terminal.js';

export function run(): void {
  print(
    JSON.stringify(z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' }), null, 2),
  );
}
