/** Users' text for a terminal: it must not move the cursor, break a line or reverse what follows. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '?');
}
