import { create } from 'zustand';

/** One switch for the table and the chart, so that they show the same values. */
export const useOwnSettings = create(() => ({ auto: false }));
