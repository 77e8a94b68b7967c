// What passes between the page and its worker. page/bridge.py is the other end.

/** The name of one of the page's `on_` methods, and its arguments. */
export type Request = [string, ...unknown[]];
export type Send = (...request: Request) => void;

export interface View {
  text: string;
  dots: number[][];
  cursor: number | null;
  annunciators: string[];
  counter: string;
}

export interface Findings {
  items: { row: number; isError: boolean; text: string }[];
  steps: string;
  inMemory: boolean;
}

export interface Proof {
  progress?: number;
  refusal?: string;
  agrees?: boolean;
  summary?: string;
  legend?: string;
  mends?: number;
  lines?: { printout: string; mark: string; emulator: string; verdict: string }[];
}

export interface Attachment {
  name: string;
  /** In base 64. */
  data: string;
}

/** Only what has changed is there. */
export interface Reply {
  /** How many requests the worker had taken by then. */
  taken?: number;
  loading?: number;
  failure?: string;
  view?: View;
  message?: string;
  warning?: string;
  listing?: string;
  saved?: string;
  findings?: Findings;
  paper?: string[];
  printout?: string;
  proof?: Proof | null;
  question?: string;
  link?: string;
  download?: Attachment;
  cassette?: Attachment & { command: string };
  stored?: string[];
  store?: Record<string, string>;
}
