import { BF_TABLES } from './bf-tables';
import { CDY_TABLES } from './cdy-tables';
import { IBF_TABLES } from './ibf-tables';
import { INVERSE_TABLES } from './inverse-tables';
import { LEARNED_TABLES } from './learned-tables';
import { RANK_TABLES } from './rank-tables';
import type { PaperTable } from './table';

/** A table listed here and in table-names.ts appears on the Tables page and in the `tables` command. */
export const TABLES: Readonly<Record<string, PaperTable>> = {
  ...BF_TABLES,
  ...IBF_TABLES,
  ...RANK_TABLES,
  ...INVERSE_TABLES,
  ...CDY_TABLES,
  ...LEARNED_TABLES,
};
