import type { Command } from './command.ts';
import { calc } from './commands/calc.ts';
import { fit } from './commands/fit.ts';
import { generate } from './commands/generate.ts';
import { link } from './commands/link.ts';
import { measure } from './commands/measure.ts';
import { models } from './commands/models.ts';
import { queue } from './commands/queue.ts';
import { serve } from './commands/serve.ts';
import { size } from './commands/size.ts';

export const COMMANDS: readonly Command[] = [serve, measure, fit, generate, size, queue, calc, link, models];

export const DEFAULT_COMMAND = serve;
