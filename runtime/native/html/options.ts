export const SWITCHES = [
  "attr_encoded",
  "backquote",
  "case_sensitive",
  "closing_plaintext",
  "empty_element_tags",
  "marked_sections",
  "strict_comment",
  "strict_end",
  "strict_names",
  "unbroken_text",
  "utf8_mode",
  "xml_mode",
  "xml_pic",
] as const;

/** The boolean attributes of an HTML::Parser. */
export type Switches = Partial<Record<(typeof SWITCHES)[number], boolean>>;

export const EVENTS = [
  "declaration",
  "comment",
  "start",
  "end",
  "text",
  "process",
  "start_document",
  "end_document",
] as const;

export type EventName = (typeof EVENTS)[number];

/** Where a token starts and ends. The missing value of a boolean attribute is undefined. */
export type Span = readonly [start: number, end: number] | undefined;
