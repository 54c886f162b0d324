import { posix } from "node:path";
import { HadoopError } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { decodeText } from "../core/text-file";
import type { HdfsClient } from "../hdfs/client";
import { ignoring } from "../hdfs/dialect";
import { clientFor } from "../hdfs/entry";
import { temporarySibling } from "../hdfs/paths";
import { textContent } from "../sources/content";
import { JOB_KINDS, type JobKind } from "./declaration";
import { substitute } from "./properties";
import { type Properties, parseXml, propertiesIn } from "./xml";

const MAX_XML_BYTES = 16 * 1024 * 1024;

export interface XmlCopy {
  /** The job's properties, with the path of the copy. */
  conf: Properties;
  remove(): Promise<void>;
}

async function textAt(hdfs: HdfsClient, path: string): Promise<string> {
  const chunks: Buffer[] = [];
  await hdfs.download(path, (chunk) => chunks.push(chunk), { offset: 0, length: MAX_XML_BYTES + 1 });
  const bytes = Buffer.concat(chunks);
  if (bytes.length > MAX_XML_BYTES)
    throw new HadoopError(`${path} is over the limit of 16 MiB for a job's XML. Check appPath.`);
  return decodeText(bytes, path);
}

/** The XML of a job, as it lies on HDFS. */
export class JobXml {
  private constructor(
    private readonly context: Context,
    private readonly kind: JobKind,
    private readonly conf: Properties,
    private readonly fileSystem: string,
    private readonly path: string,
  ) {}

  static async find(context: Context, kind: JobKind, conf: Properties): Promise<JobXml> {
    const { pathKey, file } = JOB_KINDS[kind];
    const [, fileSystem = "", path = ""] = /^(\w+:\/\/[^/]*)?(.*)$/.exec(substitute(conf[pathKey] ?? "", conf)) ?? [];
    const isFile = (await clientFor(context).status(path))?.type === "FILE";
    return new JobXml(context, kind, conf, fileSystem, isFile ? path : posix.join(path, file));
  }

  text(): Promise<string> {
    return textAt(clientFor(this.context), this.path);
  }

  /** The properties in the file of defaults beside it. */
  async defaults(): Promise<Properties> {
    const hdfs = clientFor(this.context);
    const path = posix.join(posix.dirname(this.path), JOB_KINDS[this.kind].defaults);
    return (await hdfs.status(path)) ? propertiesIn(parseXml(await textAt(hdfs, path))) : {};
  }

  /** Writes other XML beside it, where Oozie finds the same defaults. `purpose` tells a resource's copies apart. */
  async copy(xml: string, purpose: string): Promise<XmlCopy> {
    const { context, conf, kind } = this;
    const hdfs = clientFor(context);
    // Oozie takes a path for a folder unless it ends so.
    const path = `${temporarySibling(this.path, context.mark, `${context.mark.resource} ${purpose}`)}.xml`;
    await hdfs.create(path, textContent(xml)(), { permission: "644" });
    return {
      conf: { ...conf, [JOB_KINDS[kind].pathKey]: this.fileSystem + path },
      remove: () => hdfs.delete(path, false).catch(ignoring()),
    };
  }
}
