import { readData } from '../core/formats/read';
import { Workshop } from './dispatcher';
import { serve } from './browser-endpoint';

serve({ workshop: new Workshop(), readData });
