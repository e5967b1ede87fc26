export const DOTS_PER_INCH = 300;
const PIXELS_PER_INCH = 96;

function dataAddress(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result)), onerror: reject });
    reader.readAsDataURL(blob);
  });
}

/** The address of the labels' font, as the style sheet has it. */
function fontAddress(): string | undefined {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const face = rules.find((rule) => rule instanceof CSSFontFaceRule && rule.cssText.includes('DejaVu Sans'));
  return /url\("?([^")]+)/.exec(face?.cssText ?? '')?.[1];
}

let fontRule: Promise<string> | undefined;

async function readFontRule(): Promise<string> {
  const address = fontAddress();
  const font = address && (await dataAddress(await (await fetch(address)).blob()));
  return font ? `<style>@font-face{font-family:"DejaVu Sans";src:url("${font}")}</style>` : '';
}

/** The figure as an image's address. An image cannot use the page's fonts, so it is given its own copy. */
export async function imageAddress(svg: string): Promise<string> {
  fontRule ??= readFontRule();
  const rule = await fontRule;
  return dataAddress(new Blob([svg.replace('>', () => `>${rule}`)], { type: 'image/svg+xml' }));
}

/** The figure as a PNG file, in base 64. */
export async function pngOf(svg: string): Promise<string> {
  const image = Object.assign(new Image(), { src: await imageAddress(svg) });
  await image.decode();
  const [width, height] = (/viewBox="0 0 ([^"]+)"/.exec(svg)?.[1] ?? '')
    .split(' ')
    .map((pixels) => Math.round((Number(pixels) * DOTS_PER_INCH) / PIXELS_PER_INCH));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL().split(',')[1];
}
