declare module '#ffmpeg' {
  interface Stream {
    position: number;
  }

  /** A file of Emscripten's, whose operations can be replaced. */
  interface FileNode {
    usedBytes: number;
    stream_ops: {
      read(stream: Stream, heap: Int8Array, offset: number, length: number, position: number): number;
      write(stream: Stream, heap: Int8Array, offset: number, length: number): number;
    };
  }

  export interface Ffmpeg {
    FS: {
      create(path: string): FileNode;
      readFile(path: string, options: { encoding: 'utf8' }): string;
    };
    setLogger(log: (line: { message: string }) => void): void;
    exec(...args: string[]): number;
    ffprobe(...args: string[]): number;
    reset(): void;
  }

  export default function create(options: {
    instantiateWasm(imports: object, done: (instance: object) => void): object;
  }): Promise<Ffmpeg>;
}
