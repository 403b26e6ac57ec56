import { readData } from '../core/formats/read';
import { JobDispatcher } from './dispatcher';
import { serve } from './browser-endpoint';

serve({ dispatcher: new JobDispatcher(), readData });
