import { Refusal } from "../core/errors";
import type { Api, Metadata, ReplyOf, RequestOf } from "./messages";

// kafkajs's codecs without its client, which has no deadlines and drops the brokers' own reasons. They are not its
// public interface, so package.json pins its version.

interface Encoder {
  buffer: Buffer;
  writeUVarInt(value: number): Encoder;
  writeUVarIntString(value: string): Encoder;
  writeBuffer(value: Buffer): Encoder;
}

interface Decoder {
  readInt16(): number;
  readInt32(): number;
  readBoolean(): boolean;
  readBytes(length: number): Buffer;
  readUVarIntString(): string;
  readUVarIntArray<Item>(item: () => Item): Item[];
  readTaggedFields(): unknown;
}

interface Codec {
  request: { apiKey: number; apiVersion: number; encode(): Promise<Encoder> };
  response: { decode(bytes: Buffer): Promise<unknown> };
}

interface Definition {
  versions: string[];
  protocol(choice: { version: number }): (request: unknown) => Codec;
}

const { requests } = require("kafkajs/src/protocol/requests") as { requests: Record<Api, Definition> };
const API_KEYS = require("kafkajs/src/protocol/requests/apiKeys") as Record<Api, number>;
const Encoder = require("kafkajs/src/protocol/encoder") as new () => Encoder;
const Decoder = require("kafkajs/src/protocol/decoder") as new (bytes: Buffer) => Decoder;
const framed = require("kafkajs/src/protocol/request") as (message: object) => Promise<Encoder>;

export const { errorCodes: ERRORS } = require("kafkajs/src/protocol/error") as {
  errorCodes: { code: number; type: string; message: string; retriable: boolean }[];
};

const METADATA_WITH_IDS = 10;
const ID_LENGTH = 16;

/** The oldest version of a request that can say what we ask, and the Kafka that brought it. */
const OLDEST: Partial<Record<Api, [version: number, release: string]>> = {
  Metadata: [4, "0.11"],
  DescribeAcls: [1, "2.0"],
  CreateAcls: [1, "2.0"],
  DeleteAcls: [1, "2.0"],
  AlterPartitionReassignments: [0, "2.4"],
  ListPartitionReassignments: [0, "2.4"],
};

/** The highest version of each request that a broker takes, by the request's key. */
export type Versions = ReadonlyMap<number, number>;

/** For the first request, which asks for the others. */
export const BEFORE_GREETING: Versions = new Map([[API_KEYS.ApiVersions, 0]]);

function decodeMetadata(bytes: Buffer): Metadata {
  const reader = new Decoder(bytes);
  const numbers = (): number[] => reader.readUVarIntArray(() => reader.readInt32());
  const structs = <Item>(item: () => Item): Item[] =>
    reader.readUVarIntArray(() => {
      const value = item();
      reader.readTaggedFields();
      return value;
    });
  reader.readTaggedFields();
  const head = {
    throttleTime: reader.readInt32(),
    brokers: structs(() => ({
      nodeId: reader.readInt32(),
      host: reader.readUVarIntString(),
      port: reader.readInt32(),
      rack: reader.readUVarIntString(),
    })),
    clusterId: reader.readUVarIntString(),
    controllerId: reader.readInt32(),
  };
  const topicMetadata = structs(() => ({
    topicErrorCode: reader.readInt16(),
    topic: reader.readUVarIntString(),
    id: reader.readBytes(ID_LENGTH).toString("hex").replace(/^0+$/, "") || undefined,
    isInternal: reader.readBoolean(),
    partitionMetadata: structs(() => ({
      errorCode: reader.readInt16(),
      partitionId: reader.readInt32(),
      leader: reader.readInt32(),
      leaderEpoch: reader.readInt32(),
      replicas: numbers(),
      isr: numbers(),
      offlineReplicas: numbers(),
    })),
    authorizedOperations: reader.readInt32(),
  }));
  return { ...head, topicMetadata };
}

/** kafkajs stops at a version that has no topic ids. */
function metadataWithIds({ topics }: RequestOf<"Metadata">): Codec {
  const encode = async (): Promise<Encoder> => {
    const writer = new Encoder().writeUVarInt(0).writeUVarInt(topics.length + 1);
    for (const topic of topics) writer.writeBuffer(Buffer.alloc(ID_LENGTH)).writeUVarIntString(topic).writeUVarInt(0);
    // No creation, no lists of rights, no tags.
    return writer.writeBuffer(Buffer.alloc(4));
  };
  return {
    request: { apiKey: API_KEYS.Metadata, apiVersion: METADATA_WITH_IDS, encode },
    response: { decode: async (bytes) => decodeMetadata(bytes) },
  };
}

function codecFor(api: Api, request: unknown, versions: Versions): Codec {
  const highest = versions.get(API_KEYS[api]) ?? -1;
  const [oldest, release] = OLDEST[api] ?? [0, "1.0"];
  if (highest < oldest) throw new Refusal(`these brokers do not know ${api}, which needs Kafka ${release} or later.`);
  if (api === "Metadata" && highest >= METADATA_WITH_IDS) return metadataWithIds(request as RequestOf<"Metadata">);
  const version = Math.min(highest, Math.max(...requests[api].versions.map(Number)));
  return requests[api].protocol({ version })(request);
}

/** A request's bytes, and how to read its reply. Neither has the length in front. */
export async function encodeRequest<Name extends Api>(
  api: Name,
  request: RequestOf<Name>,
  versions: Versions,
): Promise<{ bytes: Buffer; decode(reply: Buffer): Promise<ReplyOf<Name>> }> {
  const codec = codecFor(api, request, versions);
  // A connection carries one request at a time, so no id is needed to match the reply.
  const { buffer } = await framed({ correlationId: 0, clientId: "pulumi-hadoop", request: codec.request });
  return {
    bytes: buffer.subarray(4),
    decode: (reply) => codec.response.decode(reply.subarray(4)) as Promise<ReplyOf<Name>>,
  };
}
