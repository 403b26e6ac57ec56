import { readData } from '../core/formats/read';
import { Workshop } from '../core/training/workshop';
import { serve } from './browser-endpoint';

serve({ workshop: new Workshop(), readData });
