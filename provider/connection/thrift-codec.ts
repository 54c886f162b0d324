import { HadoopError } from "../core/errors";

// Thrift's binary protocol, as far as HBase and Hive need it. A value carries its own wire type, so one that
// was read can be sent back unchanged, whatever fields a newer server has added to it.

export const Type = {
  bool: 2,
  byte: 3,
  double: 4,
  i16: 6,
  i32: 8,
  i64: 10,
  binary: 11,
  struct: 12,
  map: 13,
  set: 14,
  list: 15,
} as const;

const FIXED_WIDTH: Record<number, number> = { 2: 1, 3: 1, 4: 8, 6: 2, 8: 4, 10: 8 };
const VERSION = 0x8001;
const CALL = 1;
const EXCEPTION = 3;
const MAX_DEPTH = 64;

export interface Value {
  type: number;
  /** A number, a boolean or a binary. */
  bytes?: Buffer;
  fields?: Fields;
  /** A list's items, or a map's keys and values in turn. */
  items?: Value[];
  itemTypes?: number[];
}

export type Fields = Record<number, Value | undefined>;

function int32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

export const binary = (value: string | Buffer): Value => ({ type: Type.binary, bytes: Buffer.from(value) });
export const i32 = (value: number): Value => ({ type: Type.i32, bytes: int32(value) });
export const i64 = (value: number): Value => ({ type: Type.i64, bytes: Buffer.concat([int32(0), int32(value)]) });
export const bool = (value: boolean): Value => ({ type: Type.bool, bytes: Buffer.from([Number(value)]) });
export const struct = (fields: Fields): Value => ({ type: Type.struct, fields });
export const list = (type: number, items: Value[]): Value => ({ type: Type.list, itemTypes: [type], items });

export function binaryMap(entries: Record<string, string | Buffer>): Value {
  return { type: Type.map, itemTypes: [Type.binary, Type.binary], items: Object.entries(entries).flat().map(binary) };
}

export const asText = (value: Value | undefined): string => value?.bytes?.toString("utf8") ?? "";
export const asNumber = (value: Value | undefined): number | undefined => value?.bytes?.readInt32BE();
export const asBoolean = (value: Value | undefined): boolean => value?.bytes?.[0] === 1;

export function asMap(value: Value | undefined): Record<string, Buffer> {
  const items = value?.items ?? [];
  return Object.fromEntries(items.flatMap((key, i) => (i % 2 ? [] : [[asText(key), items[i + 1]?.bytes as Buffer]])));
}

function encode({ type, bytes, fields, items, itemTypes = [] }: Value): Buffer[] {
  if (bytes) return type === Type.binary ? [int32(bytes.length), bytes] : [bytes];
  if (items) return [Buffer.from(itemTypes), int32(items.length / itemTypes.length), ...items.flatMap(encode)];
  const encoded = Object.entries(fields ?? {}).flatMap(([id, value]) =>
    value ? [Buffer.from([value.type]), int32(Number(id)).subarray(2), ...encode(value)] : [],
  );
  return [...encoded, Buffer.from([0])];
}

export function encodeCall(method: string, args: Fields): Buffer {
  return Buffer.concat([int32((VERSION << 16) | CALL), ...encode(binary(method)), int32(0), ...encode(struct(args))]);
}

class Reader {
  private offset = 0;

  constructor(
    private readonly data: Buffer,
    private readonly advice: string,
  ) {}

  notThrift(): HadoopError {
    return new HadoopError(`the reply is not Thrift. ${this.advice}.`);
  }

  take(length: number): Buffer {
    if (length < 0 || this.offset + length > this.data.length) throw this.notThrift();
    this.offset += length;
    return this.data.subarray(this.offset - length, this.offset);
  }

  value(type: number, depth = 0): Value {
    if (depth > MAX_DEPTH) throw this.notThrift();
    const width = type === Type.binary ? this.take(4).readInt32BE() : FIXED_WIDTH[type];
    if (width !== undefined) return { type, bytes: this.take(width) };
    if (type === Type.struct) {
      const fields: Fields = {};
      for (let next = this.take(1).readUInt8(); next !== 0; next = this.take(1).readUInt8()) {
        fields[this.take(2).readInt16BE()] = this.value(next, depth + 1);
      }
      return { type, fields };
    }
    if (type !== Type.map && type !== Type.set && type !== Type.list) throw this.notThrift();
    const itemTypes = [...this.take(type === Type.map ? 2 : 1)];
    const items: Value[] = [];
    for (let left = this.take(4).readInt32BE(); left > 0; left--) {
      items.push(...itemTypes.map((itemType) => this.value(itemType, depth + 1)));
    }
    return { type, itemTypes, items };
  }
}

/** A method's result, or the message of what it threw. `advice` is for a reply that is something else. */
export function decodeReply(data: Buffer, advice: string): { result?: Value; error?: string } {
  const reader = new Reader(data, advice);
  const header = reader.take(4);
  if (header.readUInt16BE() !== VERSION) throw reader.notThrift();
  reader.value(Type.binary);
  reader.value(Type.i32);
  const { 0: result, ...thrown } = reader.value(Type.struct).fields as Fields;
  if (header[3] === EXCEPTION) return { error: asText(thrown[1]) };
  const [exception] = Object.values(thrown);
  return exception ? { error: asText(exception.fields?.[1]) } : { result };
}
