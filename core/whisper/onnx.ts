// Writes the part of ONNX's protobuf schema that a plain graph needs. The numbers are those of its fields, in onnx.proto.
import protobuf from '#protobuf';

type Values = Float32Array | Int8Array | BigInt64Array;
/** A whole number, a list of them, or a fraction. */
type Attribute = number | number[] | { float: number };
type Writer = protobuf.Writer;

const IR_VERSION = 10;
const OPSET = 21;
const CONTRIB = 'com.microsoft';
const FLOAT = 1;

function elementType(values: Values): number {
  if (values instanceof Float32Array) return FLOAT;
  return values instanceof Int8Array ? 3 : 7;
}

const whole = (to: Writer, field: number, value: number): Writer => to.uint32(field << 3).int64(value);
const sized = (to: Writer, field: number): Writer => to.uint32((field << 3) | 2);
const text = (to: Writer, field: number, value: string): Writer => sized(to, field).string(value);

function message(to: Writer, field: number, write: () => void): void {
  sized(to, field).fork();
  write();
  to.ldelim();
}

function writeAttribute(to: Writer, name: string, value: Attribute): void {
  text(to, 1, name);
  if (typeof value === 'number') whole(whole(to, 3, value), 20, 2);
  else if (Array.isArray(value)) {
    for (const each of value) whole(to, 8, each);
    whole(to, 20, 7);
  } else whole(to.uint32((2 << 3) | 5).float(value.float), 20, 1);
}

/** A graph on tensors of floats, in the writing. Values are known by their names. */
export class Graph {
  readonly #to: Writer = protobuf.Writer.create();
  #names = 0;

  constructor() {
    const to = this.#to;
    whole(to, 1, IR_VERSION);
    message(to, 8, () => whole(to, 2, OPSET));
    message(to, 8, () => whole(text(to, 1, CONTRIB), 2, 1));
    text(sized(to, 7).fork(), 2, 'whisper');
  }

  /** A size that varies is given as a name. */
  input(name: string, shape: readonly (number | string)[]): string {
    this.#declare(11, name, shape);
    return name;
  }

  output(name: string, value: string): void {
    this.#node('Identity', [value], [name], {});
    this.#declare(12, name);
  }

  constant(values: Values, shape: readonly number[] = [values.length]): string {
    const to = this.#to;
    const name = this.#newName();
    message(to, 5, () => {
      for (const size of shape) whole(to, 1, size);
      text(whole(to, 2, elementType(values)), 8, name);
      sized(to, 9).bytes(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    });
    return name;
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  /** Applies an operator, and gives its result. One of ONNX Runtime's own is named as `com.microsoft.Name`. */
  apply(operator: string, inputs: readonly string[], attributes: Record<string, Attribute> = {}): string {
    const name = this.#newName();
    this.#node(operator, inputs, [name], attributes);
    return name;
  }

  /** Cuts a tensor into equal parts along its last axis. */
  split(value: string, parts: number): string[] {
    const names = Array.from({ length: parts }, () => this.#newName());
    this.#node('Split', [value], names, { axis: -1, num_outputs: parts });
    return names;
  }

  finish(): Uint8Array {
    return this.#to.ldelim().finish();
  }

  #newName(): string {
    return `v${this.#names++}`;
  }

  #node(operator: string, inputs: readonly string[], outputs: string[], attributes: Record<string, Attribute>): void {
    const to = this.#to;
    message(to, 1, () => {
      for (const input of inputs) text(to, 1, input);
      for (const output of outputs) text(to, 2, output);
      text(to, 4, operator.replace(`${CONTRIB}.`, ''));
      for (const [name, value] of Object.entries(attributes)) message(to, 5, () => writeAttribute(to, name, value));
      if (operator.startsWith(CONTRIB)) text(to, 7, CONTRIB);
    });
  }

  #declare(field: number, name: string, shape?: readonly (number | string)[]): void {
    const to = this.#to;
    const writeShape = (): void => {
      for (const size of shape ?? [])
        message(to, 1, () => (typeof size === 'number' ? whole(to, 1, size) : text(to, 2, size)));
    };
    const writeTensorType = (): void => {
      whole(to, 1, FLOAT);
      if (shape) message(to, 2, writeShape);
    };
    message(to, field, () => message(text(to, 1, name), 2, () => message(to, 1, writeTensorType)));
  }
}
