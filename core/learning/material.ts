/** Learning is refused with fewer checked boundaries than this, since no test of it would mean anything. */
export const LEAST_BOUNDARIES = 30;
/** From this many it is worth offering unasked: about twenty words. */
export const OFFER_BOUNDARIES = 100;
