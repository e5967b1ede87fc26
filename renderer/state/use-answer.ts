import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/errors.ts';

export interface Answer<Value> {
  /** The latest answer, which stays while the next is on its way. */
  value?: Value;
  error?: string;
}

/** Asks again whenever `key` changes, one question at a time, so quick changes cannot pile up. */
export function useAnswer<Value>(key: unknown, question: () => Promise<Value>): Answer<Value> {
  const text = JSON.stringify(key);
  const [answer, setAnswer] = useState<Answer<Value>>({});
  const latest = useRef(question);
  const turn = useRef<Promise<unknown>>(Promise.resolve());
  latest.current = question;
  // biome-ignore lint/correctness/useExhaustiveDependencies: `text` stands for all that the question reads
  useEffect(() => {
    let isWanted = true;
    turn.current = turn.current.then(async () => {
      if (!isWanted) return;
      const fresh = await latest.current().then(
        (value) => ({ value }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      setAnswer(fresh);
    });
    return () => {
      isWanted = false;
    };
  }, [text]);
  return answer;
}
