// The models that Juncture offers by name, each pinned to one revision and to the content of its files.

export const DEFAULT_RECOGNISER = 'openai/whisper-small';

export interface FileContent {
  bytes: number;
  sha256: string;
}

export interface KnownModel {
  name: string;
  revision: string;
  licence: string;
  use: string;
  files: Record<string, FileContent>;
}

const file = (bytes: number, sha256: string): FileContent => ({ bytes, sha256 });

export const KNOWN_MODELS: readonly KnownModel[] = [
  {
    name: 'openai/whisper-tiny',
    revision: '169d4a4341b33bc18d8881c4b69c2e104e1cc0af',
    licence: 'Apache-2.0',
    use: 'For trying things out. It is the quickest, and gets many words wrong.',
    files: {
      'config.json': file(1_983, 'ffdccec4f3211f4c63310f2b7098f309fe70f3952cedc5e4d11e43f5b2379b98'),
      'generation_config.json': file(3_747, 'a5d5325911f16e74001a72fa13d6e208eee51548f994646de1f4b4cc8b35b512'),
      'preprocessor_config.json': file(184_990, '9b5cd03a36fbb8a627c64d98a5b5b126ead95a77720723944487311f0110b666'),
      'tokenizer.json': file(2_480_466, '27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566'),
      'tokenizer_config.json': file(282_683, '2a4c4281cf9f51ac6ccc406fdc711a087afe6530f671fa7b80953edc498275ce'),
      'model.safetensors': file(151_061_672, '7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395'),
    },
  },
  {
    name: 'openai/whisper-base',
    revision: 'e37978b90ca9030d5170a5c07aadb050351a65bb',
    licence: 'Apache-2.0',
    use: 'Drafts transcripts on a slow computer, with more errors than the default.',
    files: {
      'config.json': file(1_983, 'a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1'),
      'generation_config.json': file(3_807, '444b3f636d2fff89dd9ecf549e2a085b61f7ff0fa0246d4628bac6a3b8cc9ba4'),
      'preprocessor_config.json': file(184_990, '9b5cd03a36fbb8a627c64d98a5b5b126ead95a77720723944487311f0110b666'),
      'tokenizer.json': file(2_480_466, '27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566'),
      'tokenizer_config.json': file(282_683, '2a4c4281cf9f51ac6ccc406fdc711a087afe6530f671fa7b80953edc498275ce'),
      'model.safetensors': file(290_403_936, '07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b'),
    },
  },
  {
    name: 'openai/whisper-small',
    revision: '973afd24965f72e36ca33b3055d56a652f456b4d',
    licence: 'Apache-2.0',
    use: 'Drafts transcripts in about 100 languages. This is the default.',
    files: {
      'config.json': file(1_967, 'e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4'),
      'generation_config.json': file(3_868, '71565b8ef50d0bf7a1193ed4bbed195b94e70c18894d81bba2f1233dcec3ab53'),
      'preprocessor_config.json': file(184_990, '9b5cd03a36fbb8a627c64d98a5b5b126ead95a77720723944487311f0110b666'),
      'tokenizer.json': file(2_480_466, '27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566'),
      'tokenizer_config.json': file(282_683, '2a4c4281cf9f51ac6ccc406fdc711a087afe6530f671fa7b80953edc498275ce'),
      'model.safetensors': file(966_995_080, '1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b'),
    },
  },
  {
    name: 'openai/whisper-medium',
    revision: 'abdf7c39ab9d0397620ccaea8974cc764cd0953e',
    licence: 'Apache-2.0',
    use: 'For drafts of hard recordings. It is about three times as large as the default, and slower.',
    files: {
      'config.json': file(1_991, '18706810eb740d1dc54d1db181358d5f8578600d0f449e51dfd4798c0223a1f5'),
      'generation_config.json': file(3_755, '503290bc2da3923915d96a96ab96ddaa76e7ea18fbd4c5c1822a2947c82c86db'),
      'preprocessor_config.json': file(184_990, '9b5cd03a36fbb8a627c64d98a5b5b126ead95a77720723944487311f0110b666'),
      'tokenizer.json': file(2_480_466, '27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566'),
      'tokenizer_config.json': file(282_683, '2a4c4281cf9f51ac6ccc406fdc711a087afe6530f671fa7b80953edc498275ce'),
      'model.safetensors': file(3_055_544_304, '62f73550fa6db24b0c6f6c5962bd0dae80fa644e93cde9cd9c3792971b47fd28'),
    },
  },
  {
    name: 'openai/whisper-large-v3-turbo',
    revision: '41f01f3fe87f28c78e2fbf8b568835947dd65ed9',
    licence: 'MIT',
    use: 'For drafts of hard recordings and less common languages. It needs a fast computer.',
    files: {
      'config.json': file(1_256, 'c5b526b3e3cd64cd8940dabb45e8ba726629e22d8ed389c29b552f9140daf04a'),
      'generation_config.json': file(3_772, 'cce11bfe3aaa6ae9e072ea2637caaec8795e68d9b67e655a5af16ee509681a4c'),
      'preprocessor_config.json': file(340, '7ccc62c6f2765af1f3b46c00c9b5894426835a05021c8b9c01eecb6dfb542711'),
      'tokenizer.json': file(2_710_337, '297b13372ac43916285644fb9687add3cc62ee2a1adb60da3dc25cc94c1871fd'),
      'tokenizer_config.json': file(282_843, '844b642c73a91359722f47b35705f7174686df33d252695d8572cf9ac03a6389'),
      'model.safetensors': file(1_617_824_864, '542566a422ae4f3fd23f1ba11add198fca01bbf82e66e6a2857b3f608b1eb9d1'),
    },
  },
];

/** The hub takes a name in any case. */
export function knownModel(name: string): KnownModel | undefined {
  return KNOWN_MODELS.find((model) => model.name === name.toLowerCase());
}
