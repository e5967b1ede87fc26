/** Each function is raised by its recurrence to here, where its asymptotic series is good to about 1e-12. */
const SERIES_FROM = 10;

/** ln Γ(x) for x > 0, by Stirling's series. */
export function logGamma(x: number): number {
  let product = 1;
  let z = x;
  while (z < SERIES_FROM) product *= z++;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w / 1680))) / z;
  return (z - 0.5) * Math.log(z) - z + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** ψ₀, the derivative of ln Γ. */
export function digamma(x: number): number {
  let sum = 0;
  let z = x;
  while (z < SERIES_FROM) sum += 1 / z++;
  const w = 1 / (z * z);
  return Math.log(z) - 0.5 / z - w * (1 / 12 - w * (1 / 120 - w * (1 / 252 - w / 240))) - sum;
}

/** ψ₁, the derivative of ψ₀. */
export function trigamma(x: number): number {
  let sum = 0;
  let z = x;
  while (z < SERIES_FROM) sum += 1 / (z++) ** 2;
  const w = 1 / (z * z);
  return sum + (1 + 0.5 / z + w * (1 / 6 - w * (1 / 30 - w * (1 / 42 - w / 30)))) / z;
}

/** The regularised incomplete beta function Iₓ(a, b), by its continued fraction (DLMF 8.17.22). */
export function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0) return 0;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  let fraction = 1;
  for (let n = 2 * Math.ceil(50 + 4 * Math.sqrt(a + b)); n >= 1; n--) {
    const m = n >> 1;
    const above = n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    fraction = 1 + (above * x) / ((a + n - 1) * (a + n)) / fraction;
  }
  const logFront = a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b);
  return Math.exp(logFront) / (a * fraction);
}
