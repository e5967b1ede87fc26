import { textsFrom } from '../../files/transcripts.ts';

export default function findTexts({
  source,
  names,
}: {
  source: string;
  names: string[];
}): ReturnType<typeof textsFrom> {
  return textsFrom(source, names);
}
