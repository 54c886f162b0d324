// The requests that we make and their replies, in the shapes of kafkajs's codecs.

export interface Outcome {
  errorCode: number;
  errorMessage?: string | null;
}

export interface Broker {
  nodeId: number;
  host: string;
  port: number;
  rack: string | null;
}

export interface Partition {
  partitionId: number;
  leader: number;
  replicas: number[];
  isr: number[];
}

export interface TopicMetadata {
  topicErrorCode: number;
  /** Brokers since 2.8 give one. A topic that is made anew gets another. */
  id?: string;
  partitionMetadata: Partition[];
}

export interface Metadata {
  brokers: Broker[];
  clusterId: string | null;
  controllerId: number;
  topicMetadata: TopicMetadata[];
}

export interface AclBinding {
  resourceType: number;
  resourceName: string;
  resourcePatternType: number;
  principal: string;
  host: string;
  operation: number;
  permissionType: number;
}

export interface NewTopic {
  topic: string;
  /** These two are -1 for the broker's default, and beside an assignment. */
  numPartitions: number;
  replicationFactor: number;
  replicaAssignment: { partition: number; replicas: number[] }[];
  configEntries: { name: string; value: string }[];
}

type ByPartition<Each> = { topic: string; partitions: ({ partition: number } & Each)[] }[];
type Message = { key: Buffer | null; value: Buffer | null; offset: string };
type ConfigEntry = { configName: string; configValue: string | null; configSource: number };

/** Each is a request and its reply. */
export interface Apis {
  ApiVersions: [object, Outcome & { apiVersions: { apiKey: number; maxVersion: number }[] }];
  SaslHandshake: [{ mechanism: string }, Outcome & { enabledMechanisms: string[] }];
  SaslAuthenticate: [{ authBytes: Buffer }, Outcome & { authBytes: Buffer }];
  Metadata: [{ topics: string[]; allowAutoTopicCreation: false }, Metadata];
  CreateTopics: [{ topics: NewTopic[]; timeout: number }, { topicErrors: Outcome[] }];
  DeleteTopics: [{ topics: string[]; timeout: number }, { topicErrors: Outcome[] }];
  CreatePartitions: [
    { topicPartitions: { topic: string; count: number; assignments?: number[][] }[]; timeout: number },
    { topicErrors: Outcome[] },
  ];
  DescribeConfigs: [
    { resources: { type: number; name: string }[] },
    { resources: (Outcome & { configEntries: ConfigEntry[] })[] },
  ];
  AlterConfigs: [
    { resources: { type: number; name: string; configEntries: NewTopic["configEntries"] }[] },
    { resources: Outcome[] },
  ];
  AlterPartitionReassignments: [
    { topics: { topic: string; partitionAssignment: NewTopic["replicaAssignment"] }[]; timeout: number },
    Outcome & { responses: ByPartition<Outcome> },
  ];
  ListPartitionReassignments: [
    { topics: { topic: string; partitions: number[] }[]; timeout: number },
    Outcome & { topics: { partitions: unknown[] }[] },
  ];
  ListOffsets: [
    { isolationLevel: 0; topics: ByPartition<{ timestamp: number }> },
    { responses: ByPartition<Outcome & { offset: string }> },
  ];
  Fetch: [
    {
      isolationLevel: 0;
      maxWaitTime: number;
      minBytes: number;
      maxBytes: number;
      topics: ByPartition<{ fetchOffset: number; maxBytes: number }>;
    },
    { responses: ByPartition<Outcome & { highWatermark: string; messages: Message[] }> },
  ];
  Produce: [
    { acks: -1; timeout: number; topicData: ByPartition<{ messages: { key: string; value: string | null }[] }> },
    { topics: ByPartition<Outcome> },
  ];
  DescribeAcls: [AclBinding, Outcome & { resources: { acls: { operation: number }[] }[] }];
  CreateAcls: [{ creations: AclBinding[] }, { creationResponses: Outcome[] }];
  DeleteAcls: [{ filters: AclBinding[] }, { filterResponses: (Outcome & { matchingAcls: Outcome[] })[] }];
}

export type Api = keyof Apis;
export type RequestOf<Name extends Api> = Apis[Name][0];
export type ReplyOf<Name extends Api> = Apis[Name][1];
