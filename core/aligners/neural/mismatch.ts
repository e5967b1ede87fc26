import type { Refined } from './refine.ts';

/** Below this mean agreement a script is taken for another recording's; a short one must fall further. */
const LEAST_AGREEMENT = -1.1;
const SHORTNESS_ALLOWANCE = 2;
/** What a phone that was not heard counts as. */
const UNHEARD_AGREEMENT = -4;

/** Weighs, phone by phone, whether a script belongs to the sound. */
export class MismatchTally {
  #sum = 0;
  #phones = 0;

  add(refined: readonly Refined[]): void {
    for (const { phone, model, doubted, agreement } of refined) {
      if (!phone || model.seconds === undefined) continue;
      this.#phones++;
      this.#sum +=
        doubted || agreement.frames === 0
          ? UNHEARD_AGREEMENT
          : Math.max(UNHEARD_AGREEMENT, agreement.sum / agreement.frames);
    }
  }

  get mismatch(): boolean {
    return this.#sum < LEAST_AGREEMENT * this.#phones - SHORTNESS_ALLOWANCE * Math.sqrt(this.#phones);
  }
}
