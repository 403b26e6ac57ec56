import { JobDispatcher } from './dispatcher';
import { serve } from './browser-endpoint';

serve({
  dispatcher: new JobDispatcher(),
  loadReaders: async () => (await import('./file-readers')).fileReaders,
});
