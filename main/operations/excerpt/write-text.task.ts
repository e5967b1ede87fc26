import { writeAtomic } from '../../files/write.ts';
import { type Packed, unpack } from '../../workers/packed.ts';

export default function writeText({ path, text }: { path: string; text: Packed<string> }): void {
  writeAtomic(path, unpack(text));
}
