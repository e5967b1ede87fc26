import { InputError } from '../errors.ts';
import { asciiAt, unreadCoding } from './bytes.ts';
import { bytesPerSample, type Coding, type PcmLayout, signedCoding } from './pcm.ts';
import type { ByteSource } from './reader.ts';

const MAX_HEADER_BYTES = 65536;

function codingOf(title: string, bytes: number): Coding | undefined {
  if (title === 'pcm') return signedCoding(bytes);
  if (title === 'ulaw' || title === 'mu-law') return 'mulaw';
  return title === 'alaw' ? 'alaw' : undefined;
}

/** NIST SPHERE: a text header of `name -type value` lines. */
export function sphereLayout(source: ByteSource, name: string): PcmLayout {
  const dataOffset = Number.parseInt(asciiAt(source, 8, 8), 10);
  if (!(dataOffset >= 16 && dataOffset <= MAX_HEADER_BYTES))
    throw new InputError(`${name}, line 2: the size of the SPHERE header is missing or damaged. Copy the file again.`);
  const fields = new Map<string, string>();
  for (const line of asciiAt(source, 0, dataOffset).split('end_head')[0].split('\n')) {
    const [key, , ...value] = line.trim().split(/\s+/);
    fields.set(key, value.join(' '));
  }
  if (!fields.has('sample_rate'))
    throw new InputError(`${name}: the SPHERE header has no sample_rate. Copy the file again.`);

  const title = fields.get('sample_coding') ?? 'pcm';
  const byteFormat = fields.get('sample_byte_format') ?? '01';
  if (title.includes('shorten') || byteFormat.startsWith('shortpack'))
    throw new InputError(`${name}: the samples are compressed with shorten. Unpack them first, with sph2pipe -f wav.`);
  const bytes = Number(fields.get('sample_n_bytes') ?? 2);
  const coding = codingOf(title, bytes);
  if (!coding) throw unreadCoding(name, `${JSON.stringify(title)} in ${bytes} bytes`);
  const channels = Number(fields.get('channel_count') ?? 1);
  const frames = Number(fields.get('sample_count'));
  return {
    container: 'NIST SPHERE',
    coding,
    littleEndian: byteFormat.startsWith('0'),
    sampleRate: Number(fields.get('sample_rate')),
    channels,
    dataOffset,
    dataBytes: frames > 0 ? frames * channels * bytesPerSample(coding) : undefined,
    warnings: [],
  };
}
