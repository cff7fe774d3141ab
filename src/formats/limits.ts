/** Past these, a reader refuses its input. docs/formats.md lists them. */
export const LIMITS = {
  /** Bytes in one line of a table, a log or a movement file. */
  lineBytes: 64e6,
  /** Bytes in a quoted value that runs over several lines. */
  quotedBytes: 1e6,
  columns: 10_000,
  /** Bytes, unpacked, in a file that is read whole: YAML, JSON or GML. */
  documentBytes: 256e6,
  /** Levels of XML elements, GML lists or the objects in a JSON record. */
  nesting: 100,
  /** Distinct contents, users or cells in a trace, and the bytes of those that are not numbers. */
  ids: 100e6,
  idBytes: 2e9,
  /** Requests that one row stands for. */
  count: 1e6,
  nodes: 5e6,
  links: 10e6,
};
