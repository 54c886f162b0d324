export interface Format {
  inputFormat: string;
  outputFormat: string;
  serde: string;
}

const IO = "org.apache.hadoop.hive.ql.io";
const SERDE = "org.apache.hadoop.hive.serde2";

function format(inputFormat: string, outputFormat: string, serde: string): Format {
  return { inputFormat, outputFormat, serde };
}

export const TEXTFILE = format(
  "org.apache.hadoop.mapred.TextInputFormat",
  `${IO}.HiveIgnoreKeyTextOutputFormat`,
  `${SERDE}.lazy.LazySimpleSerDe`,
);

/** What each `STORED AS` stands for. Statements name the classes, so that no server setting changes the result. */
export const FORMATS = {
  TEXTFILE,
  SEQUENCEFILE: format(
    "org.apache.hadoop.mapred.SequenceFileInputFormat",
    `${IO}.HiveSequenceFileOutputFormat`,
    TEXTFILE.serde,
  ),
  RCFILE: format(`${IO}.RCFileInputFormat`, `${IO}.RCFileOutputFormat`, `${SERDE}.columnar.LazyBinaryColumnarSerDe`),
  ORC: format(`${IO}.orc.OrcInputFormat`, `${IO}.orc.OrcOutputFormat`, `${IO}.orc.OrcSerde`),
  PARQUET: format(
    `${IO}.parquet.MapredParquetInputFormat`,
    `${IO}.parquet.MapredParquetOutputFormat`,
    `${IO}.parquet.serde.ParquetHiveSerDe`,
  ),
  AVRO: format(
    `${IO}.avro.AvroContainerInputFormat`,
    `${IO}.avro.AvroContainerOutputFormat`,
    `${SERDE}.avro.AvroSerDe`,
  ),
  JSONFILE: { ...TEXTFILE, serde: `${SERDE}.JsonSerDe` },
};

/** The serdes that read old files rightly after a column is widened. */
export const WIDENING_SERDES = [TEXTFILE, FORMATS.ORC, FORMATS.PARQUET, FORMATS.JSONFILE].map(({ serde }) => serde);

/** The serdes for which Hive takes a table's columns from the metastore. It asks any other serde for them. */
export const NATIVE_SERDES = [TEXTFILE, FORMATS.RCFILE, FORMATS.ORC, FORMATS.PARQUET].map(({ serde }) => serde);

export const DELIMITER_KEYS = {
  fields: "field.delim",
  escape: "escape.delim",
  collectionItems: "collection.delim",
  mapKeys: "mapkey.delim",
  lines: "line.delim",
  nullAs: "serialization.null.format",
};

/** Hive stores its own class in place of these. */
const SUBSTITUTES = new Map([
  [`${IO}.IgnoreKeyTextOutputFormat`, TEXTFILE.outputFormat],
  ["org.apache.hadoop.mapred.SequenceFileOutputFormat", FORMATS.SEQUENCEFILE.outputFormat],
]);

export function formatOf(declared: Partial<Format> & { storedAs?: string }): Format {
  const known =
    FORMATS[declared.storedAs?.toUpperCase() as keyof typeof FORMATS] ??
    Object.values(FORMATS).find(({ inputFormat }) => inputFormat === declared.inputFormat) ??
    TEXTFILE;
  const { inputFormat = known.inputFormat, outputFormat = known.outputFormat, serde = known.serde } = declared;
  return { inputFormat, outputFormat: SUBSTITUTES.get(outputFormat) ?? outputFormat, serde };
}
