import { serve } from '../src/state/workers/serve.ts';
import { tasks } from '../src/state/tasks/tasks.ts';

serve(tasks);
