// The one file that may name main, and it takes only types.
export type { Api, Refusal } from '../../main/api/app.ts';
export type * from '../../main/api/types.ts';
export type { Pronounced } from '../../main/operations/pronounce/tasks.ts';
