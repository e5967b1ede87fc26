/** Once, before the tests: of two that unpacked it at the same time, one would start half a file. */
export async function setup(): Promise<void> {
  if (process.platform === 'linux') await (await import('@sparticuz/chromium')).default.executablePath();
}
