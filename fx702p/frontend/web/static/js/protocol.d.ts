// What passes between the page and its worker. page/requests.py and page/replies.py are the other
// end, and explain each message.

export interface Texts {
  listing: string;
  printout: string;
}

export interface Start extends Texts {
  kind: "Start";
  items: Record<string, string>;
  record: string;
  was_release_1_1: boolean;
  fragment: string;
  site_listing: string;
  site: string;
}

export type Request =
  | Start
  | ({ kind: "Edit" } & Texts)
  | { kind: "Tick" | "Undo" | "Redo" | "Renumber" | "Step" | "Continue" }
  | { kind: "Cancel" | "PlayCassette" | "CopyLink" | "ExportMemory" | "OpenSiteListing" }
  | { kind: "Press"; face: string; is_held: boolean }
  | { kind: "Release"; face: string }
  | { kind: "Paste" | "PastedIntoListing"; text: string }
  | { kind: "Run"; row: number | null }
  | { kind: "SelectArea"; area: number }
  | { kind: "ToggleBreakpoint"; row: number }
  | { kind: "GetColours"; listing: string }
  | { kind: "GetCompletions"; before_caret: string; is_asked_for: boolean }
  | { kind: "SetPace"; full_speed: boolean }
  | { kind: "SetPower"; is_on: boolean }
  | { kind: "Revisit" | "ApplyMend"; position: number }
  | { kind: "OpenFiles"; files: string[][] }
  | { kind: "OpenBundled" | "OpenStored" | "DownloadStored" | "DeleteStored"; name: string }
  | { kind: "OpenEspina"; as_printed: boolean }
  | { kind: "OpenLink"; fragment: string }
  | { kind: "Answer"; replace: boolean }
  | { kind: "Download"; suffix: string }
  | { kind: "ItemChanged"; name: string; value: string | null }
  | { kind: "Verify"; mend: boolean };

/** Sends a request to the worker, and returns its number. The first has the number 1. */
export type Send = (request: Request) => number;

export interface Glass {
  text: string;
  dots: number[][];
  cursor: number | null;
  annunciators: string[];
  counter: string;
  is_on: boolean;
}

export interface Span {
  row: number;
  start: number;
  end: number;
}

export interface Help {
  syntax: string;
  meaning: string;
  example: string;
}

export interface Marks {
  breakpoints: number[];
  stopped: Span | null;
  failed: Span | null;
  error: string;
  can_continue: boolean;
  area: number;
  areas: number[];
}

export interface Finding {
  row: number;
  last_row: number;
  span: Span | null;
  is_error: boolean;
  text: string;
}

export interface Findings {
  items: Finding[];
  steps: string;
  in_memory: boolean;
}

export interface Versions {
  can_undo: boolean;
  can_redo: boolean;
  abandoned: { position: number; title: string }[];
}

export interface ProofView {
  state: "none" | "working" | "refused" | "agrees" | "disagrees";
  progress: number;
  summary: string;
  legend: string;
  mends: number;
  lines: { printout: string; mark: string; emulator: string; verdict: string }[];
}

export type Point = [year: number, population: number];

export interface Chart {
  figures: Point[];
  first_curve: Point[];
  fitted_curve: Point[];
  ceiling: number;
  results: [name: string, published: string, ours: string][];
}

export interface StoredFile {
  name: string;
  title: string;
  saved: number;
  preview: string;
}

export interface Attachment {
  name: string;
  /** The file's bytes in base 64. */
  data: string;
}

/** A part is present only if there is news of it. */
export interface Reply {
  // The worker's own JavaScript adds these three.
  /** How many requests Python had handled by then. */
  handled?: number;
  /** The share of Python that has been loaded, from 0 to 1. */
  loading?: number;
  failure?: string;

  glass?: Glass;
  message?: string;
  keywords?: Record<string, Help>;
  findings?: Findings;
  marks?: Marks;
  variables?: [name: string, value: string][];
  chart?: Chart;
  has_own_printout?: boolean;
  versions?: Versions;
  proof?: ProofView;
  stored?: StoredFile[];
  record?: { name: string; value: string };
  texts?: Texts;
  store?: Record<string, string | null>;
  paper?: string[];
  warning?: string;
  question?: string;
  answers?: [no: string, yes: string];
  colours?: { span: Span; kind: string; keyword: string }[];
  completions?: { typed: number; names: string[] };
  download?: Attachment;
  cassette?: { sound: Attachment; command: string };
  link?: string;
}
