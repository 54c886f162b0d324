import { elasticsearchCases } from "./elasticsearch";
import { hbaseCases } from "./hbase";
import { hdfsCases } from "./hdfs";
import { hiveCases } from "./hive";
import { hostAccountCases } from "./host-accounts";
import { hostFileCases } from "./host-files";
import { hostProcessCases } from "./host-processes";
import { kafkaCases } from "./kafka";
import { oozieCases } from "./oozie";
import { rangerCases } from "./ranger";
import { stormCases } from "./storm";
import { yarnCases } from "./yarn";

/**
 * What the harness and the fault sweep need to know about a resource. A case has `name`, `kind`, `service`, perhaps a
 * `cluster` of its own or another service that it `writesTo`, and `arrange(id, project)`, which prepares the
 * servers for the stack "dev" of that project, and gives:
 *
 * - `initial`, `updated`, `replaced`: arguments for one object, for a change in place, and for a replacement
 * - `replacement`: Pulumi's name for that last step, if it is not "replace"
 * - `verify(args)`, `verifyGone(args)`: check the server, by a path other than our client
 * - `identity(args)`: something that changes if the object is made anew
 * - `tamper(args)`: changes a declared value from outside; `remove(args)` takes the object away
 * - `plant(args)`: makes the object by hand, with no mark, if it is one that another could own
 * - `fill(args)`, `verifyFilled(args)`: put in and find again data that is not ours, where the object can hold any
 */
export const ALL_CASES = [
  ...hdfsCases,
  ...hbaseCases,
  ...elasticsearchCases,
  ...hiveCases,
  ...kafkaCases,
  ...oozieCases,
  ...yarnCases,
  ...rangerCases,
  ...hostFileCases,
  ...hostAccountCases,
  ...hostProcessCases,
  ...stormCases,
];

export const CASES = ALL_CASES.filter(({ service }) => service === (process.env.SERVICE ?? service));
