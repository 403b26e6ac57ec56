import { examineAnyData, tableTextOf } from '../core/formats/read-any';
import { JobDispatcher } from './dispatcher';
import { serve } from './browser-endpoint';

serve({ dispatcher: new JobDispatcher(), readData: examineAnyData, readTableText: tableTextOf });
