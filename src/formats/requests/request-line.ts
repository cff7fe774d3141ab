// Old logs have URLs with spaces, and requests without a protocol.
const REQUEST_LINE = /^([A-Z]+)\s+(?!HTTP\/)(\S.*?)(?:\sHTTP\/\S*)?$/;

/** The method and the URL of a line such as `GET /a HTTP/1.1`; both empty if it is none. */
export function parseRequestLine(line: string): [method: string, url: string] {
  const [, method = '', url = ''] = REQUEST_LINE.exec(line.trim()) ?? [];
  return [method, url.trimEnd()];
}
