export const ORIGIN = 'app://juncture';

export function isOwnUrl(url: string | undefined): boolean {
  return url?.startsWith(`${ORIGIN}/`) ?? false;
}

/** A request that Electron itself makes has no initiator. */
export function isOwnRequest({ url, initiatorOrigin = ORIGIN }: { url: string; initiatorOrigin?: string }): boolean {
  return isOwnUrl(url) && initiatorOrigin === ORIGIN;
}
