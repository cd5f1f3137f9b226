import { serve } from '../src/worker/serve.ts';
import { tasks } from '../src/worker/tasks.ts';

serve(tasks);
