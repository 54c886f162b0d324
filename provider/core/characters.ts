// The SDK loads this file, so it imports nothing.

/** A character that no XML document can hold, even escaped. */
export const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
