import { HadoopError, sentences, Unsettled } from "../core/errors";
import { ERRORS } from "./codecs";
import type { Outcome } from "./messages";

export const CODE = { outOfRange: 1, unknownTopic: 3, topicExists: 36 };

const ADVICE: [RegExp, string][] = [
  [/AUTHORIZATION_FAILED/, "Check the ACLs of the login in hadoop:cluster"],
  [/SASL_AUTHENTICATION_FAILED/, "Check auth and kafka.saslMechanism in hadoop:cluster"],
  [/ILLEGAL_SASL_STATE/, "This listener wants no login: set kafka.securityProtocol in hadoop:cluster"],
  [/SECURITY_DISABLED/, "ACLs need authorizer.class.name on the brokers"],
  [/TOPIC_DELETION_DISABLED/, "Set delete.topic.enable on the brokers, or the option retainOnDelete"],
  [/INVALID_REPLICA/, "Declare replicas that the running brokers can hold"],
];

export class KafkaError extends HadoopError {
  constructor(
    message: string,
    readonly code: number,
  ) {
    super(message);
  }
}

/** Whether the same request may succeed in a moment, as when a leader moves. */
export function isPassing({ errorCode }: Outcome): boolean {
  return ERRORS.some(({ code, retriable }) => code === errorCode && retriable);
}

/** Throws the first failure among a reply's outcomes. */
export function accept(outcomes: readonly Outcome[], action: string, advice?: string): void {
  const failure = outcomes.find(({ errorCode }) => errorCode !== 0);
  if (!failure) return;
  const { type = `error ${failure.errorCode}`, message = "" } =
    ERRORS.find(({ code }) => code === failure.errorCode) ?? {};
  const text = sentences(
    `Kafka refused ${action}: ${(failure.errorMessage || message).replace(/\.$/, "")} (${type})`,
    advice ?? ADVICE.find(([pattern]) => pattern.test(type))?.[1] ?? "Correct that and run the command again",
  );
  throw isPassing(failure) ? new Unsettled(text) : new KafkaError(text, failure.errorCode);
}
