import { joinSpoken, speak } from './synthetic-speech.ts';

/** Three sentences. The text has a word too many in the first, and lacks the second. */
export async function untidy() {
  const parts = [
    await speak('my sister found a small shell on the sand'),
    await speak('could you tell us a bit more about where you grew up', 'en-us+f3'),
    await speak('the children never sleep before midnight'),
  ];
  return {
    signal: joinSpoken(parts).signal,
    text: 'my sister found a small photographic shell on the sand.\nthe children never sleep before midnight',
  };
}
