// The worker that every page needs. It is kept small: it neither trains nor reads files.

import { Pipeline } from '../core/pipeline/pipeline';
import { serve } from './browser-endpoint';

serve({ dispatcher: new Pipeline() });
