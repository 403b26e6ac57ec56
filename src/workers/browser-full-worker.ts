import { JobDispatcher } from './dispatcher';
import { fileReaders } from './file-readers';
import { serve } from './browser-endpoint';

serve({ dispatcher: new JobDispatcher(), readers: fileReaders });
